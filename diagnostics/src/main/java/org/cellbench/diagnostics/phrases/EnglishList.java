package org.cellbench.diagnostics.phrases;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;

/** A list of phrases that reads as their English. It can be changed, as the released lists of warnings could. */
final class EnglishList extends AbstractList<String> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<Phrase> phrases;

    EnglishList(List<Phrase> phrases) {
        this.phrases = new ArrayList<>(phrases);
    }

    List<Phrase> phrases() {
        return List.copyOf(phrases);
    }

    @Override
    public String get(int index) {
        return phrases.get(index).english();
    }

    @Override
    public int size() {
        return phrases.size();
    }

    @Override
    public void add(int index, String text) {
        phrases.add(index, Phrase.verbatim(text));
    }

    @Override
    public String set(int index, String text) {
        return phrases.set(index, Phrase.verbatim(text)).english();
    }

    @Override
    public String remove(int index) {
        return phrases.remove(index).english();
    }
}
