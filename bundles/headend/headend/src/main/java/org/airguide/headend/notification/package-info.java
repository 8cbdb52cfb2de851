/** Takes notifications and CAP alerts, and sends them by broadcast, push and poll. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.headend.notification;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
