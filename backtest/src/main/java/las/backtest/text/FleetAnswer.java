package las.backtest.text;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import las.backtest.study.HardwareScore;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Summary;
import las.backtest.text.Answer.Card;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.PowerCurve;

/** The answer for a fixed fleet: how many machines, how many kWh, and how long work waits. */
final class FleetAnswer {
    /** A saving below this share is within what a measured curve can tell. */
    private static final double NEXT_TO_NOTHING = 0.005;

    private final Results results;
    private final Fleet fleet;
    private final Summary total;
    private final String subject;
    private final HardwareScore own;

    /** The machines that serve every step's work within that step. */
    private final long withoutWaiting;

    FleetAnswer(Results results, Fleet fleet) {
        this.results = results;
        this.fleet = fleet;
        total = results.total();
        subject = results.study().subject();
        own = total.onHardware(subject);
        double peak = results.keys().values().stream()
                .mapToDouble(Summary::arrivedPeak)
                .max()
                .orElseThrow();
        withoutWaiting =
                fleet.machinesFor(peak / (double) results.study().model().step().toSeconds());
    }

    Answer answer() {
        List<String> details = new ArrayList<>();
        String onFleet = "On " + machines(fleet.machines()) + (results.keys().size() > 1 ? " a key" : "") + " it ";
        if (fleet.curve().isPresent()) {
            details.add(onFleet + Phrases.misses(results) + " and uses " + Figures.amount(kwh(subject)) + " kWh"
                    + saving(fleet.curve().get()));
        } else {
            details.add(onFleet + Phrases.misses(results) + ". For kWh, pass a measured curve as --power.");
        }
        details.add(Phrases.waits(own.waits()));
        return new Answer(size(), details, cards(), table());
    }

    private String size() {
        if (own.machinesNeeded().isEmpty()) {
            return "No fleet is enough for " + subject + " to meet every deadline. Check --max-speed and --capacity.";
        }
        int needed = own.machinesNeeded().getAsInt();
        int queue = total.onHardware(PolicyNames.ASAP).machinesNeeded().orElse(needed);
        return subject + " needs " + machines(needed) + (results.keys().size() > 1 ? " for the busiest key" : "")
                + " to meet every deadline"
                + (Phrases.missed(results) > 0 ? ", and --machines is " + fleet.machines() : "")
                + ". Serving work as it arrives takes " + Figures.amount((double) withoutWaiting) + "."
                + (queue < withoutWaiting
                        ? " The gain comes from being allowed to wait, and a plain queue gets it too: asap needs "
                                + Figures.amount(queue) + "."
                        : " Waiting saves no machine here.");
    }

    /** Completes the sentence that gives the kWh. */
    private String saving(PowerCurve curve) {
        if (curve.favoursRacing()) {
            return ". las saves no energy on this curve: top speed is its most efficient, so no schedule beats running"
                    + " at top speed and then idling (race).";
        }
        double racing = kwh(PolicyNames.RACE);
        String compared = ", " + Figures.against(kwh(subject), racing, "less than", "more than")
                + " running at top speed and then idling (race).";
        if (kwh(subject) >= (1 - NEXT_TO_NOTHING) * racing) {
            return compared + " las saves next to no energy here.";
        }
        if (kwh(subject) >= (1 - NEXT_TO_NOTHING) * kwh(PolicyNames.ASAP)) {
            return compared + " Nearly all of that comes from the choice of level, which needs no plan: asap uses "
                    + Figures.amount(kwh(PolicyNames.ASAP)) + " kWh.";
        }
        return compared + " The choice of level alone, with no plan (asap), saves "
                + Figures.percent(1 - kwh(PolicyNames.ASAP) / racing) + ".";
    }

    private List<Card> cards() {
        List<Card> cards = new ArrayList<>();
        cards.add(new Card(
                "Machines needed",
                needed(own.machinesNeeded()),
                Figures.amount((double) withoutWaiting) + " with no waiting"));
        if (fleet.curve().isPresent()) {
            cards.add(new Card(
                    "Energy",
                    Figures.amount(kwh(subject)) + " kWh",
                    Figures.change(kwh(subject), kwh(PolicyNames.RACE)) + " against race, on "
                            + machines(fleet.machines())));
        }
        cards.add(Phrases.waitCard(own.waits()));
        cards.add(Phrases.missedCard(results));
        return cards;
    }

    private Table table() {
        List<String> heading = new ArrayList<>(List.of("policy", "machines needed"));
        if (fleet.curve().isPresent()) {
            heading.addAll(List.of("kWh", "vs race"));
        }
        heading.add("missed work");
        heading.addAll(Phrases.WAIT_HEADING);
        Table table = new Table(heading);
        for (String policy : results.policies()) {
            HardwareScore score = total.onHardware(policy);
            List<String> row = new ArrayList<>(List.of(policy, needed(score.machinesNeeded())));
            if (fleet.curve().isPresent()) {
                row.add(Figures.amount(kwh(policy)));
                row.add(Figures.change(kwh(policy), kwh(PolicyNames.RACE)));
            }
            row.add(Figures.amount(total.score(policy).missedWork()));
            row.addAll(Phrases.waitCells(score.waits()));
            table.add(row);
        }
        return table;
    }

    private double kwh(String policy) {
        return total.onHardware(policy).kwh().orElseThrow();
    }

    static String needed(OptionalInt machines) {
        return machines.isPresent() ? Figures.amount(machines.getAsInt()) : "none is enough";
    }

    private static String machines(int count) {
        return Figures.count(count, "machine");
    }
}
