package org.cellbench.service.setup;

import org.cellbench.service.lists.Cell;
import org.cellbench.service.messages.Messages;

/** The buttons that renew or revoke a tester's or an edge agent's secret. Renewing also undoes a revocation. */
final class LoginButtons {
    private LoginButtons() {}

    static Cell of(String path, String secret, String renewalKey, boolean revoked) {
        Cell.Action renew = new Cell.Action(
                Messages.of(renewalKey), path + "/" + secret, revoked ? null : Messages.of("secret.renew.confirm"));
        return revoked
                ? Cell.buttons(renew)
                : Cell.buttons(
                        renew,
                        new Cell.Action(
                                Messages.of("action.revoke"), path + "/revoke", Messages.of("secret.revoke.confirm")));
    }
}
