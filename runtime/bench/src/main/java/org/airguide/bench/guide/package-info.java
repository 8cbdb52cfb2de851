/** Measures the reception of whole guides, and the questions asked of them. */
package org.airguide.bench.guide;
