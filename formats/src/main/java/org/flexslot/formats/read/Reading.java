package org.flexslot.formats.read;

import java.util.List;
import java.util.Map;
import org.flexslot.formats.arxml.ArxmlRelease;
import org.flexslot.formats.source.Source;
import org.flexslot.model.database.Database;
import org.flexslot.model.database.Findings;

/**
 * A database, and everything about reading it that the user should know.
 *
 * @param files what to call the input as a whole
 * @param longNames by the name that a format has shortened it to, the name of a signal or node
 */
public record Reading(
        Database database,
        String files,
        Findings findings,
        List<Source.ColumnUse> columns,
        Map<String, String> longNames,
        ArxmlRelease arxmlRelease) {}
