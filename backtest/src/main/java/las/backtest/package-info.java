/** Works out a study and writes its reports. The packages below hold the study and each form of report. */
@NullMarked
package las.backtest;

import org.jspecify.annotations.NullMarked;
