/** Says what is wrong with a signal. Internal: it may change in any release. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.analyser;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
