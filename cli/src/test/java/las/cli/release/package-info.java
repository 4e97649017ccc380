/**
 * Describes what a release promises as lines of text, called facts, and compares them with those that earlier releases
 * recorded. {@code ReleaseTest} and {@code ReleaseIT} run the product to get them.
 */
package las.cli.release;
