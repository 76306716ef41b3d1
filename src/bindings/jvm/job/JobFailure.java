package sparknode.job_BUILD;

/** A failure whose message says all. A Java stack would only bury it. */
final class JobFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  JobFailure(String format, Object... arguments) {
    super(String.format(format, arguments), null, false, false);
  }

  @Override
  public String toString() {
    return getMessage();
  }
}
