/**
 * Datagrams to objects: ALC (RFC 5775) and FLUTE versions 1 and 2 (RFC 3926, RFC 6726). Start at
 * {@link FluteReceiver}. It opens no socket, starts no thread and is told the time.
 */
@Export
@Version("1.0.0")
package org.airguide.flute;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
