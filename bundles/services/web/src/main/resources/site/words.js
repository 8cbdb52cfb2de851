// The page's own words, in English, German, Spanish and French.

const COLUMNS = ["en", "de", "es", "fr"];

const WORDS = {
  guide: ["Guide", "Programm", "Guía", "Guide"],
  nowNext: ["Now & next", "Jetzt", "Ahora", "En cours"],
  search: ["Search", "Suche", "Buscar", "Chercher"],
  inbox: ["Inbox", "Postfach", "Buzón", "Messages"],
  reception: ["Reception", "Empfang", "Señal", "Réception"],
  day: ["Day", "Tag", "Día", "Jour"],
  night: ["Night", "Nacht", "Noche", "Nuit"],
  now: ["Now", "Jetzt", "Ahora", "Maintenant"],
  next: ["Next", "Danach", "Después", "Ensuite"],
  onNow: ["On now", "Läuft gerade", "En emisión", "En cours"],
  left: ["# left", "noch #", "quedan #", "reste #"],
  earlier: ["Previous day", "Vorheriger Tag", "Día anterior", "Jour précédent"],
  later: ["Next day", "Nächster Tag", "Día siguiente", "Jour suivant"],
  genres: ["Genres", "Genres", "Géneros", "Genres"],
  all: ["All", "Alle", "Todo", "Tout"],
  untitled: ["To be announced", "Noch ohne Titel", "Por anunciar", "À préciser"],
  nothingOn: ["No listing", "Keine Angaben", "Sin información", "Aucune information"],
  waiting: ["Waiting for the guide", "Warten auf das Programm", "Esperando la guía", "En attente du guide"],
  waitingHint: [
    "It fills in here as the broadcast arrives.",
    "Es erscheint hier, sobald es empfangen wird.",
    "Aparecerá aquí a medida que se reciba.",
    "Il s’affiche ici à mesure qu’il est reçu.",
  ],
  receiving: ["# received", "# empfangen", "# recibido", "# reçu"],
  recording: ["Recording", "Aufnahme", "Grabación", "Enregistrement"],
  offline: ["No connection", "Keine Verbindung", "Sin conexión", "Hors connexion"],
  over: [
    "This guide ended on #.",
    "Dieses Programm endete am #.",
    "Esta guía terminó el #.",
    "Ce guide a pris fin le #.",
  ],
  early: [
    "This guide starts on #.",
    "Dieses Programm beginnt am #.",
    "Esta guía empieza el #.",
    "Ce guide commence le #.",
  ],
  searchFor: ["Title or description", "Titel oder Beschreibung", "Título o descripción", "Titre ou description"],
  titlesOnly: ["Titles only", "Nur Titel", "Solo títulos", "Titres seulement"],
  searchHint: [
    "Type a word, or pick a genre.",
    "Ein Wort eingeben oder ein Genre wählen.",
    "Escribe una palabra o elige un género.",
    "Saisissez un mot ou choisissez un genre.",
  ],
  noMatch: ["Nothing found", "Nichts gefunden", "Sin resultados", "Aucun résultat"],
  keyboard: ["Keyboard", "Tastatur", "Teclado", "Clavier"],
  otherLetters: ["Other letters: #", "Andere Schrift: #", "Otras letras: #", "Autres lettres : #"],
  onlyGenre: [
    "Only “#” was searched.",
    "Nur „#“ wurde durchsucht.",
    "Solo se buscó en «#».",
    "Seul le genre « # » a été cherché.",
  ],
  technical: ["Technical details", "Technische Angaben", "Datos técnicos", "Détails techniques"],
  withdrawn: [
    "This programme is no longer in the guide at this time.",
    "Diese Sendung steht zu dieser Zeit nicht mehr im Programm.",
    "Este programa ya no figura en la guía a esta hora.",
    "Ce programme ne figure plus au guide à cette heure.",
  ],
  space: ["Space", "Leerzeichen", "Espacio", "Espace"],
  erase: ["Backspace", "Rücktaste", "Retroceso", "Effacer"],
  close: ["Close", "Schließen", "Cerrar", "Fermer"],
  ratings: ["Age rating", "Altersfreigabe", "Calificación", "Classification"],
  prices: ["Prices", "Preise", "Precios", "Tarifs"],
  free: ["Free to watch", "Kostenlos", "Gratis", "Gratuit"],
  onRequest: ["On request", "Auf Anfrage", "A consultar", "Sur demande"],
  unavailable: ["Not on sale", "Nicht erhältlich", "No disponible", "Indisponible"],
  tune: ["How to tune", "Empfangswege", "Cómo sintonizar", "Comment le recevoir"],
  channel: ["Channel #", "Kanal #", "Canal #", "Chaîne #"],
  noTuning: [
    "The guide does not say.",
    "Dazu gibt es keine Angaben.",
    "La guía no lo indica.",
    "Le guide ne l’indique pas.",
  ],
  broadcast: ["Broadcast", "Rundfunk", "Emisión", "Diffusion"],
  scrambled: ["Scrambled", "Verschlüsselt", "Codificado", "Crypté"],
  terms: ["Terms of use", "Nutzungsbedingungen", "Condiciones de uso", "Conditions d’utilisation"],
  notHere: [
    "Not offered in this area",
    "In diesem Gebiet nicht verfügbar",
    "No disponible en esta zona",
    "Non proposé dans cette zone",
  ],
  noMessages: ["No messages", "Keine Nachrichten", "No hay mensajes", "Aucun message"],
  noMessagesHint: [
    "Notices and alerts from the broadcaster appear here.",
    "Hinweise und Warnungen des Senders erscheinen hier.",
    "Aquí aparecen los avisos y alertas de la emisora.",
    "Les avis et alertes du diffuseur s’affichent ici.",
  ],
  noInbox: [
    "This receiver takes no messages.",
    "Dieser Empfänger nimmt keine Nachrichten an.",
    "Este receptor no recibe mensajes.",
    "Ce récepteur ne reçoit pas de messages.",
  ],
  unread: ["Unread", "Ungelesen", "No leído", "Non lu"],
  remove: ["Delete", "Löschen", "Eliminar", "Supprimer"],
  emergency: ["Emergency alert", "Warnmeldung", "Alerta de emergencia", "Alerte d’urgence"],
  notice: ["Notice", "Hinweis", "Aviso", "Avis"],
  until: ["until #", "bis #", "hasta #", "jusqu’à #"],
  from: ["from #", "ab #", "desde #", "à partir de #"],
  starts: ["Starts #", "Beginnt #", "Empieza: #", "Début : #"],
  area: ["Area: #", "Gebiet: #", "Zona: #", "Zone : #"],
  onMap: [
    "given by coordinates",
    "durch Koordinaten bestimmt",
    "definida por coordenadas",
    "définie par des coordonnées",
  ],
  highest: ["Highest priority", "Höchste Priorität", "Prioridad máxima", "Priorité maximale"],
  high: ["High priority", "Hohe Priorität", "Prioridad alta", "Priorité haute"],
  moderate: ["Moderate priority", "Mittlere Priorität", "Prioridad media", "Priorité moyenne"],
  low: ["Low priority", "Niedrige Priorität", "Prioridad baja", "Priorité basse"],
  minor: ["Minor priority", "Geringste Priorität", "Prioridad mínima", "Priorité minimale"],
  test: ["Test", "Probewarnung", "Prueba", "Essai"],
  exercise: ["Exercise", "Übung", "Simulacro", "Exercice"],
  verified: ["Verified", "Absender bestätigt", "Verificado", "Vérifié"],
  unverified: ["Not verified", "Absender unbestätigt", "Sin verificar", "Non vérifié"],
  elsewhere: ["For another area", "Für ein anderes Gebiet", "Para otra zona", "Pour une autre zone"],
  placeUnknown: [
    "May be for another area",
    "Gilt vielleicht anderswo",
    "Quizá para otra zona",
    "Peut-être pour une autre zone",
  ],
  timeUnknown: [
    "May not be in force",
    "Gilt vielleicht nicht jetzt",
    "Quizá no esté vigente",
    "Peut-être pas en vigueur",
  ],
  updated: [
    "This message has been updated.",
    "Diese Nachricht wurde aktualisiert.",
    "Este mensaje se ha actualizado.",
    "Ce message a été mis à jour.",
  ],
  ended: [
    "This message is no longer in force.",
    "Diese Nachricht gilt nicht mehr.",
    "Este mensaje ya no está vigente.",
    "Ce message n’est plus en vigueur.",
  ],
  signIn: ["Sign in", "Anmelden", "Iniciar sesión", "Se connecter"],
  signInHint: [
    "This screen shows no emergency alerts until you give the receiver’s token.",
    "Dieser Bildschirm zeigt keine Warnungen, bis das Token des Empfängers eingegeben ist.",
    "Esta pantalla no muestra alertas hasta que introduzcas el token del receptor.",
    "Cet écran n’affiche aucune alerte tant que le jeton du récepteur n’est pas saisi.",
  ],
  token: ["Token", "Token", "Token", "Jeton"],
  wrongToken: [
    "That is not the token.",
    "Das Token ist falsch.",
    "El token no es correcto.",
    "Ce jeton est incorrect.",
  ],
  dismiss: ["Dismiss", "Verstanden", "Entendido", "Compris"],
  complete: ["Complete", "Vollständig", "Completa", "Complet"],
  fragments: ["# fragments", "# Fragmente", "# fragmentos", "# fragments"],
  bitRate: ["Bit rate", "Bitrate", "Tasa de bits", "Débit"],
  loss: ["Packet loss", "Paketverlust", "Pérdida", "Pertes"],
  repair: ["FEC repair", "FEC-Korrektur", "Reparación FEC", "Correction FEC"],
  symbols: ["# symbols", "# Symbole", "# símbolos", "# symboles"],
  sessions: ["Sessions", "Sitzungen", "Sesiones", "Sessions"],
  noSessions: [
    "No packet has arrived.",
    "Bisher kam kein Paket an.",
    "No ha llegado ningún paquete.",
    "Aucun paquet reçu.",
  ],
  silent: ["Silent for #", "Stumm seit #", "Sin señal desde hace #", "Silence depuis #"],
  noSignal: ["No signal", "Kein Signal", "Sin señal", "Pas de signal"],
  weak: [
    "Weak signal: # lost",
    "Schwaches Signal: # verloren",
    "Señal débil: # de pérdida",
    "Signal faible : # de pertes",
  ],
  meanRate: ["Mean bit rate", "Mittlere Bitrate", "Tasa media", "Débit moyen"],
  meanLoss: ["Mean loss", "Mittlerer Verlust", "Pérdida media", "Pertes moyennes"],
  cleared: ["Ended", "Beendet", "Terminado", "Terminé"],
  onAir: ["Receiving", "Empfang läuft", "Recibiendo", "En réception"],
  address: ["Address", "Adresse", "Dirección", "Adresse"],
  packets: ["Packets", "Pakete", "Paquetes", "Paquets"],
  objects: ["Objects", "Objekte", "Objetos", "Objets"],
  incomplete: ["Incomplete", "Unvollständig", "Incompletos", "Incomplets"],
  period: ["Period", "Umlauf", "Ciclo", "Période"],
  findings: ["Findings", "Befunde", "Incidencias", "Constats"],
  noFindings: ["Nothing is wrong.", "Keine Auffälligkeiten.", "Todo en orden.", "Rien à signaler."],
  note: ["Note", "Hinweis", "Nota", "Note"],
  warning: ["Warning", "Warnung", "Aviso", "Attention"],
  error: ["Error", "Fehler", "Error", "Erreur"],
  release: ["Release", "Version", "Versión", "Version"],
  off: ["Updates are off", "Updates sind aus", "Sin actualizaciones", "Mises à jour désactivées"],
  idle: ["No update waiting", "Kein Update ausstehend", "Nada pendiente", "Aucune mise à jour en attente"],
  downloading: ["Downloading #", "# wird geladen", "Descargando #", "Téléchargement de #"],
  staged: ["# is ready", "# ist bereit", "# está lista", "# est prête"],
  trial: ["On trial", "In Erprobung", "A prueba", "À l’essai"],
};

/** @typedef {keyof typeof WORDS} Word */

/** @param {string} tag */
function isTag(tag) {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}

const asked = new URLSearchParams(location.search).get("lang")?.split(",") ?? [];

/** The viewer's languages, best first. */
export const languages = [...asked, ...navigator.languages, "en"].filter(isTag);

/** The best of them that the page has words in. */
export const locale = languages.find((tag) => COLUMNS.includes(new Intl.Locale(tag).language)) ?? "en";

export const column = COLUMNS.indexOf(new Intl.Locale(locale).language);

/**
 * @param {Word} word
 * @param {string} value takes the place of its #
 */
export function t(word, value = "") {
  return WORDS[word][column].replace("#", () => value);
}
