/** The embedded receiver on a bearer and a clock that a test or a benchmark drives. */
package org.airguide.testkit;
