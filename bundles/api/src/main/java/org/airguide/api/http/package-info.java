/** The interaction channel: the one HTTP client that every bundle uses. */
@Export
@Version("1.0.0")
package org.airguide.api.http;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
