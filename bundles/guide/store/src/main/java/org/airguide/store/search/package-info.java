/** Folds text for a search, and makes the entries of its indexes. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.store.search;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
