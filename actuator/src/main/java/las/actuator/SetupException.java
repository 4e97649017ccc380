package las.actuator;

/** An actuator's options do not fit each other or the machine. The message is one line, fit to show to a user. */
public final class SetupException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public SetupException(String message) {
        super(message);
    }
}
