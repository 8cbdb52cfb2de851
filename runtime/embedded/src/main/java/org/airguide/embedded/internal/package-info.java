/** Starts the bundles' components without a framework. Not for applications. */
package org.airguide.embedded.internal;
