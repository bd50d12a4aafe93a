import { Counter, Gauge, Histogram, Registry } from "prom-client";

/** Labels come only from fixed sets: never from a person, a workspace or their code. */
export class Metrics {
  readonly registry = new Registry();

  readonly requests = this.counter("requests_total", "Requests, by what became of them.", "platform", "status");
  readonly jobs = this.counter("jobs_total", "Runs of jobs, by how they ended.", "platform", "outcome");
  readonly failures = this.counter("failures_total", "Jobs that failed for good.", "platform", "cause");
  readonly findings = this.counter("findings_total", "Findings made by the analysis.", "rule");
  readonly stoppedAnalyses = this.counter("analyses_stopped_total", "Analyses stopped at a limit.", "limit");

  readonly queueUp = this.gauge("queue_up", "Whether the queue answers.");
  readonly queueDepth = this.gauge("queue_jobs", "Jobs in the queue.", "platform", "state");
  readonly queueAge = this.gauge("queue_oldest_seconds", "Age of the oldest waiting job.", "platform");
  readonly platformUp = this.gauge("platform_up", "Whether the platform's events are being received.", "platform");

  readonly replySeconds = new Histogram({
    name: "goreview_reply_seconds",
    help: "Time from storing a request to the end of its answer.",
    labelNames: ["platform"],
    buckets: [0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800],
    registers: [this.registry],
  });

  private counter<Label extends string>(name: string, help: string, ...labelNames: Label[]): Counter<Label> {
    return new Counter({ name: `goreview_${name}`, help, labelNames, registers: [this.registry] });
  }

  private gauge<Label extends string>(name: string, help: string, ...labelNames: Label[]): Gauge<Label> {
    return new Gauge({ name: `goreview_${name}`, help, labelNames, registers: [this.registry] });
  }
}
