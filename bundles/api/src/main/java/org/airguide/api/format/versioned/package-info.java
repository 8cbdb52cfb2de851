/** The further joint for a format whose lists travel apart from its fragments, as OMA's do. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.api.format.versioned;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
