/** Keeps the edition of a guide that is on air, and sends it as a carousel. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.headend;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
