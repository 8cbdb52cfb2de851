/** Leads formats to entry points, and commits what they read to the store. */
package org.airguide.guide.ingest;
