/**
 * Keeps a process's long synchronous work apart from its commits. A transaction left open while another task restores
 * a window would hold every reader up, then time out and cost its own task a restore too.
 */
export class CommitGate {
  private readonly commits = new Set<Promise<void>>();
  private closedFor: Promise<unknown> | undefined;

  async commit(write: () => Promise<void>): Promise<void> {
    while (this.closedFor) await this.closedFor;
    const commit = write();
    this.commits.add(commit);
    await commit.finally(() => this.commits.delete(commit));
  }

  /** Runs `work` once the commits under way have ended, and before another begins. */
  async alone<T>(work: () => T): Promise<T> {
    while (this.closedFor) await this.closedFor;
    let open!: () => void;
    this.closedFor = new Promise<void>((resolve) => (open = resolve));
    try {
      await Promise.allSettled(this.commits);
      return work();
    } finally {
      this.closedFor = undefined;
      open();
    }
  }
}
