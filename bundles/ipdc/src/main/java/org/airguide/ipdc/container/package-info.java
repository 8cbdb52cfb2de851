/** The ESG's binary structures: containers, the init message and session partitions. */
package org.airguide.ipdc.container;
