/**
 * Files that survive a power cut, folders that are cleaned up, and steps that may fail as they do.
 */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.io;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
