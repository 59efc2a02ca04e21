package org.cellbench.service.access;

import jakarta.servlet.http.HttpServletRequest;
import java.sql.Timestamp;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.cellbench.protocol.Secret;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.forms.KeptForm;
import org.cellbench.service.messages.Messages;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.ui.Model;
import tools.jackson.databind.json.JsonMapper;

/**
 * Shows a new secret in the answer to its form, not after a redirect, so that it is never stored in the session. Reloading
 * that page sends the form again, so each form is taken only once.
 */
@Component
public record NewSecretForms(
        JdbcClient jdbc, TransactionTemplate transaction, HttpServletRequest request, Clock clock) {
    /** This is far longer than a browser's tab keeps its session. */
    private static final Duration REMEMBERED = Duration.ofDays(90);

    /** Passes the secret to {@code use}, and shows it under the name that {@code use} returns, or shows the refusal. */
    public void show(Model model, String secret, UnaryOperator<String> use) {
        try {
            transaction.executeWithoutResult(status -> {
                if (markUsed()) {
                    model.addAttribute("secretName", use.apply(secret)).addAttribute("secret", secret);
                } else {
                    model.addAttribute(Flash.NOTICE, Messages.of("secret.error.formResent"));
                }
            });
        } catch (RuntimeException e) {
            model.addAttribute(
                            Flash.PROBLEM,
                            DatabaseErrors.refusalIn(e).orElseThrow(() -> e).explanation())
                    .addAttribute(KeptForm.ATTRIBUTE, KeptForm.refused());
        }
    }

    /** Returns false if the same form of the same page has been sent before. */
    private boolean markUsed() {
        jdbc.sql("DELETE FROM used_form WHERE used_at < ?")
                .param(Timestamp.from(clock.instant().minus(REMEMBERED)))
                .update();
        Map<String, String[]> fields = new TreeMap<>(request.getParameterMap());
        String form = FormToken.of(request)
                + request.getRequestURI()
                + JsonMapper.shared().writeValueAsString(fields);
        return jdbc.sql("INSERT INTO used_form VALUES (?, ?) ON CONFLICT DO NOTHING")
                        .params(Secret.hash(form), Timestamp.from(clock.instant()))
                        .update()
                == 1;
    }
}
