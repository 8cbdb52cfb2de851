/** The bootstrap descriptors, and the choice among the guides and entry points that they offer. */
package org.airguide.ipdc.bootstrap;
