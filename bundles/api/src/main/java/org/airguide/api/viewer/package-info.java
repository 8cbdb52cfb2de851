/** What viewers keep: their channels, their reminders and a parental lock. */
@Export
@Version("0.1.0")
package org.airguide.api.viewer;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
