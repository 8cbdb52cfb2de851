<NotificationRequest UserID="car7" DeliveryAddress="192.0.2.7" Port="4500"><NotificationType>1</NotificationType></NotificationRequest>
