/** The messages of the ESG's interactive channel (TS 102 471 10). */
package org.airguide.ipdc.web;
