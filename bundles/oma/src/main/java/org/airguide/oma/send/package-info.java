/** The OMA guide's writing side: units and descriptors for the air, and answers to queries. */
package org.airguide.oma.send;
