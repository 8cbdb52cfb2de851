/** How fast the head-end packs the large guide, and answers queries on it. */
package org.airguide.bench.headend;
