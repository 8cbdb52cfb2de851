/** The link to an MQTT broker: the vehicle's bus, or the fleet's. */
package org.airguide.mqtt;
