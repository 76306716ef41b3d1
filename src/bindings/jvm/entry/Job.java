package sparknode;

import sparknode.job_BUILD.JobRun;

/** The main class of a job jar, which protocol-docs/job.md describes. */
public final class Job {
  private Job() {}

  public static void main(String[] args) throws Exception {
    JobRun.run(args);
  }
}
