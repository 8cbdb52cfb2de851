/**
 * Tools for integrators: a tuner that needs no hardware, and the contract that a real one must
 * keep.
 */
@Export
@Version("1.0.0")
package org.airguide.kit;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
