package org.cellbench.service.alerts;

import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ModelAttribute;

/** Lets every page's menu ask how many alerts are new. */
@ControllerAdvice
class AlertMenuAdvice {
    private final Alerts alerts;

    AlertMenuAdvice(Alerts alerts) {
        this.alerts = alerts;
    }

    @ModelAttribute("alerts")
    Alerts alerts() {
        return alerts;
    }
}
