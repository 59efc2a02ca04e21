package org.cellbench.service.events;

import java.util.concurrent.ThreadPoolExecutor;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.database.Workload;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.boot.task.ThreadPoolTaskSchedulerCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** The threads that run listeners, and how a failure of background work is logged. */
@Configuration(proxyBeanMethods = false)
@EnableScheduling
public class EventConfiguration implements AsyncConfigurer {
    /** Grading has its own threads and the uplink's connections, so that pages and other listeners delay no verdict. */
    public static final String GRADING_EXECUTOR = "gradingExecutor";

    public static final String BACKLOG_EXECUTOR = "backlogExecutor";

    static final String BACKGROUND_EXECUTOR = "backgroundExecutor";

    private static final Logger LOG = LoggerFactory.getLogger(EventConfiguration.class);
    private static final int MAX_QUEUED_EVENTS = 10_000;

    @Bean(name = GRADING_EXECUTOR, defaultCandidate = false)
    static ThreadPoolTaskExecutor gradingExecutor() {
        return executor(2, Workload.UPLINK);
    }

    /** Its one task does all that is due, so it is enough for one more to wait. */
    @Bean(name = BACKLOG_EXECUTOR, defaultCandidate = false)
    static ThreadPoolTaskExecutor backlogExecutor() {
        ThreadPoolTaskExecutor executor = executor(1, Workload.BACKGROUND);
        executor.setQueueCapacity(1);
        return executor;
    }

    @Bean(name = BACKGROUND_EXECUTOR, defaultCandidate = false)
    static ThreadPoolTaskExecutor backgroundExecutor() {
        return executor(2, Workload.BACKGROUND);
    }

    private static ThreadPoolTaskExecutor executor(int threads, Workload workload) {
        ThreadPoolTaskExecutor executor = new ThreadPoolTaskExecutor();
        executor.setCorePoolSize(threads);
        executor.setMaxPoolSize(threads);
        executor.setQueueCapacity(MAX_QUEUED_EVENTS);
        // An event that finds the queue full stays in the database, and is delivered again later.
        executor.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        executor.setTaskDecorator(task -> () -> workload.run(task));
        return executor;
    }

    @Bean
    static ThreadPoolTaskSchedulerCustomizer sweepFailures() {
        return scheduler -> scheduler.setErrorHandler(EventConfiguration::log);
    }

    @Override
    public AsyncUncaughtExceptionHandler getAsyncUncaughtExceptionHandler() {
        return (failure, method, arguments) -> log(failure);
    }

    /** A database outage makes every sweep fail, and their stack traces would say nothing. */
    private static void log(Throwable failure) {
        Throwable trace = DatabaseErrors.isOutage(failure) ? null : failure;
        LOG.warn("Background work failed, and will be tried again: " + failure, trace);
    }
}
