/** The ESG's fragments (TS 102 471 5), as the guide's neutral model. */
package org.airguide.ipdc.model;
