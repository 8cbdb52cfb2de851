/** Reads files of settings, and hands them to Config Admin. Not for applications. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.settings;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
