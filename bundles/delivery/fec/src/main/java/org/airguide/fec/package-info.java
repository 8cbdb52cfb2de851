/**
 * Forward error correction for file delivery (RFC 5052). It needs nothing but Java.
 *
 * <p>A {@link FecScheme} is one FEC Encoding ID. It gives a {@link Coding} for each object, which
 * knows the object's {@link Layout}, its signalling, and how to encode and decode a source block.
 */
@Export
@Version("1.0.0")
package org.airguide.fec;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
