/**
 * The pieces of a guide, the same for every format. They are immutable, and stay usable after the
 * question that fetched them. An id in one piece names another piece of the same origin.
 */
@Export
@Version("1.0.0")
package org.airguide.api.model;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
