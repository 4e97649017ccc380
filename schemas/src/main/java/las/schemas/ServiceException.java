package las.schemas;

/** A broker, a registry or a topic is not as it must be. The message is one line, fit to show to a user. */
public class ServiceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ServiceException(String message) {
        super(message);
    }

    public ServiceException(String message, Throwable cause) {
        super(message, cause);
    }
}
