package org.flexslot.formats.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexslot.model.database.Baseline;

/**
 * A schedule as a file holds it: by name, and not yet matched to an input.
 *
 * @param settings the bus and ECU roles that it was made for, as far as the file says
 * @param claims what a schedule.json says of itself; FIBEX and ARXML say nothing
 * @param originals its files, if another tool wrote them
 */
public record StoredSchedule(Baseline baseline, Settings settings, Optional<Claims> claims, List<Original> originals) {
    /** The newest version of schedule.json. It adds PDUs, and a schedule without any is still written as version 1. */
    public static final int FORMAT_VERSION = 2;

    public record Claims(int slots, int lowerBound, String status) {}

    /** The same schedule under the names that signals and ECUs have now. */
    public StoredSchedule renamed(Map<String, String> longNames) {
        return new StoredSchedule(baseline.renamed(longNames), settings, claims, originals);
    }
}
