/** OMA fragments as views of their XML, in the terms of the neutral model. */
package org.airguide.oma.model;
