/** The guides that a head-end can send: XMLTV, folders of fragments, and invented ones. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.headend.source;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
