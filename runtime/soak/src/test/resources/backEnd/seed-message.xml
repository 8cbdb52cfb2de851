<NTDReq NTDReqId="1" BSMAddress="x"><TargetAddress>car7</TargetAddress><NotificationMessage id="a" version="1" notificationType="0" eventType="1"><Title>Flood</Title></NotificationMessage></NTDReq>
