/**
 * Keeps fragments as bytes, with small indexes, for the guide. Internal: it may change in any
 * release.
 */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.store;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
