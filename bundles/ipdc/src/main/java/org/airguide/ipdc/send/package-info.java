/** The ESG's writing side: OMA fragments as IPDC ones, in containers, and answers to queries. */
package org.airguide.ipdc.send;
