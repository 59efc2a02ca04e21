package org.cellbench.service.forms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.util.HtmlUtils;
import org.springframework.web.util.UriUtils;
import org.thymeleaf.dialect.AbstractDialect;
import org.thymeleaf.dialect.IPostProcessorDialect;
import org.thymeleaf.engine.AbstractTemplateHandler;
import org.thymeleaf.model.ICloseElementTag;
import org.thymeleaf.model.IModelFactory;
import org.thymeleaf.model.IOpenElementTag;
import org.thymeleaf.model.IProcessableElementTag;
import org.thymeleaf.model.IStandaloneElementTag;
import org.thymeleaf.model.IText;
import org.thymeleaf.postprocessor.IPostProcessor;
import org.thymeleaf.postprocessor.PostProcessor;
import org.thymeleaf.templatemode.TemplateMode;

/**
 * Fills a {@link KeptForm} in again as its page is written, so that no template has to. Thymeleaf makes one for each
 * page, and passes it the finished tags.
 *
 * <p>A hidden field is refilled only if it is marked {@code data-kept}, since nobody can check it. A box that must be
 * ticked confirms something, so it has to be ticked afresh.
 */
public final class FormRefill extends AbstractTemplateHandler {
    @Component
    static class Dialect extends AbstractDialect implements IPostProcessorDialect {
        Dialect() {
            super("Form refill");
        }

        @Override
        public int getDialectPostProcessorPrecedence() {
            return 0;
        }

        @Override
        public Set<IPostProcessor> getPostProcessors() {
            return Set.of(new PostProcessor(TemplateMode.HTML, FormRefill.class, 0));
        }
    }

    /** This is null outside the form that was kept. */
    private @Nullable KeptForm kept;

    /** These are the submitted values of the list or text area that is being written. */
    private List<String> sent = List.of();

    /** An option with no value attribute is held back until its text is known. */
    private @Nullable IOpenElementTag waitingOption;

    private boolean skipsText;

    @Override
    public void handleOpenElement(IOpenElementTag tag) {
        String element = tag.getElementCompleteName();
        if (element.equals("form")) {
            openForm(tag);
            return;
        } else if (kept != null && (element.equals("select") || element.equals("textarea"))) {
            sent = kept.values(attribute(tag, "name"));
        }
        if (sent.isEmpty() || !element.equals("option")) {
            super.handleOpenElement(tag);
        } else if (tag.hasAttribute("value")) {
            super.handleOpenElement(flagged(tag, "selected", sent.contains(attribute(tag, "value"))));
        } else {
            waitingOption = tag;
        }
        if (!sent.isEmpty() && element.equals("textarea")) {
            super.handleText(tags().createText(escaped(sent.get(0))));
            skipsText = true;
        }
    }

    private void openForm(IOpenElementTag form) {
        boolean posts = attribute(form, "method").equals("post");
        kept = posts && getContext().getVariable(KeptForm.ATTRIBUTE) instanceof KeptForm known && sends(form, known)
                ? known
                : null;
        super.handleOpenElement(kept == null ? form : tags().setAttribute(form, "data-refilled", ""));
        if (posts
                && RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                && current.getRequest().getMethod().equals("POST")) {
            super.handleText(tags().createText("<input type=\"hidden\" name=\"%s\" value=\"%s\">"
                    .formatted(FormOrigin.PAGE_FIELD, escaped(FormOrigin.page(current.getRequest())))));
        }
    }

    /** A form whose buttons each have their own action gives a pattern of those actions in {@code data-sent-to}. */
    private static boolean sends(IOpenElementTag form, KeptForm known) {
        String path = UriUtils.decode(known.path(), UTF_8);
        return form.hasAttribute("data-sent-to")
                ? path.matches(attribute(form, "data-sent-to"))
                : path.equals(UriUtils.decode(attribute(form, "action").replaceFirst("[?#].*", ""), UTF_8));
    }

    @Override
    public void handleText(IText text) {
        if (waitingOption != null) {
            writeWaitingOption(HtmlUtils.htmlUnescape(text.getText()).strip());
        }
        if (!skipsText) {
            super.handleText(text);
        }
    }

    private void writeWaitingOption(String value) {
        if (waitingOption != null) {
            super.handleOpenElement(flagged(waitingOption, "selected", sent.contains(value)));
            waitingOption = null;
        }
    }

    @Override
    public void handleCloseElement(ICloseElementTag tag) {
        writeWaitingOption("");
        String element = tag.getElementCompleteName();
        if (element.equals("form")) {
            kept = null;
        } else if (element.equals("select") || element.equals("textarea")) {
            sent = List.of();
            skipsText = false;
        }
        super.handleCloseElement(tag);
    }

    @Override
    public void handleStandaloneElement(IStandaloneElementTag tag) {
        super.handleStandaloneElement(
                kept != null && tag.getElementCompleteName().equals("input")
                        ? refilled(tag, kept.values(attribute(tag, "name")))
                        : tag);
    }

    private IStandaloneElementTag refilled(IStandaloneElementTag input, List<String> values) {
        boolean chosen = values.contains(input.hasAttribute("value") ? attribute(input, "value") : "on");
        return switch (attribute(input, "type")) {
            case "checkbox" -> flagged(input, "checked", chosen && !input.hasAttribute("required"));
            case "radio" -> values.isEmpty() ? input : flagged(input, "checked", chosen);
            case "password", "file" -> input;
            case "hidden" -> input.hasAttribute("data-kept") ? holding(input, values) : input;
            default -> holding(input, values);
        };
    }

    private IStandaloneElementTag holding(IStandaloneElementTag input, List<String> values) {
        return values.isEmpty() ? input : tags().setAttribute(input, "value", escaped(values.get(0)));
    }

    private <T extends IProcessableElementTag> T flagged(T tag, String flag, boolean set) {
        return set ? tags().setAttribute(tag, flag, flag) : tags().removeAttribute(tag, flag);
    }

    private IModelFactory tags() {
        return getContext().getModelFactory();
    }

    private static String attribute(IProcessableElementTag tag, String name) {
        return HtmlUtils.htmlUnescape(requireNonNullElse(tag.getAttributeValue(name), ""));
    }

    private static String escaped(String text) {
        return HtmlUtils.htmlEscape(text, UTF_8.name());
    }
}
