// Genres in the page's language. Broadcasts send a code, which the receiver names in English.

import { column } from "./words.js";

/** EN 300 468 table 29. Each line has English, German, Spanish and French. */
const DVB = `
Movie / Drama|Film / Drama|Película / Drama|Film / Fiction
Detective / Thriller|Krimi / Thriller|Policíaco / Suspense|Policier / Thriller
Adventure / Western / War|Abenteuer / Western / Krieg|Aventuras / Oeste / Bélico|Aventure / Western / Guerre
Science fiction / Fantasy / Horror|Science-Fiction / Fantasy / Horror|Ciencia ficción / Fantasía / Terror|Science-fiction / Fantastique / Horreur
Comedy|Komödie|Comedia|Comédie
Soap / Melodrama / Folkloric|Soap / Melodram / Heimat|Telenovela / Melodrama / Folclore|Feuilleton / Mélodrame / Folklore
Romance|Liebesgeschichte|Romántico|Romance
Serious / Classical / Religious / Historical movie / Drama|Klassiker / Religion / Historienfilm|Cine clásico / religioso / histórico|Film classique / religieux / historique
Adult movie / Drama|Film für Erwachsene|Cine para adultos|Film pour adultes
News / Current affairs|Nachrichten / Zeitgeschehen|Noticias / Actualidad|Informations / Actualité
News / Weather report|Nachrichten / Wetter|Noticias / El tiempo|Journal / Météo
News magazine|Nachrichtenmagazin|Magacín informativo|Magazine d’information
Documentary|Dokumentation|Documental|Documentaire
Discussion / Interview / Debate|Diskussion / Interview / Debatte|Tertulia / Entrevista / Debate|Discussion / Entretien / Débat
Show / Game show|Show / Spielshow|Espectáculo / Concurso|Divertissement / Jeu
Game show / Quiz / Contest|Spielshow / Quiz / Wettbewerb|Juego / Preguntas / Concurso|Jeu / Quiz / Concours
Variety show|Unterhaltungsshow|Programa de variedades|Émission de variétés
Talk show|Talkshow|Programa de entrevistas|Talk-show
Sports|Sport|Deportes|Sport
Special events (Olympic Games, World Cup, etc.)|Sportereignisse|Grandes citas deportivas|Grands événements sportifs
Sports magazines|Sportmagazine|Magacines deportivos|Magazines sportifs
Football / Soccer|Fußball|Fútbol|Football
Tennis / Squash|Tennis / Squash|Tenis / Squash|Tennis / Squash
Team sports (excluding football)|Mannschaftssport (ohne Fußball)|Deportes de equipo (sin fútbol)|Sports d’équipe (hors football)
Athletics|Leichtathletik|Atletismo|Athlétisme
Motor sport|Motorsport|Deportes de motor|Sports mécaniques
Water sport|Wassersport|Deportes acuáticos|Sports nautiques
Winter sports|Wintersport|Deportes de invierno|Sports d’hiver
Equestrian|Reitsport|Hípica|Équitation
Martial sports|Kampfsport|Artes marciales|Arts martiaux
Children's / Youth programmes|Kinder / Jugend|Infantil / Juvenil|Enfants / Jeunesse
Pre-school children's programmes|Vorschulkinder|Preescolar|Tout-petits
Entertainment programmes for 6 to 14|Unterhaltung von 6 bis 14|Entretenimiento de 6 a 14 años|Divertissement de 6 à 14 ans
Entertainment programmes for 10 to 16|Unterhaltung von 10 bis 16|Entretenimiento de 10 a 16 años|Divertissement de 10 à 16 ans
Informational / Educational / School programmes|Wissen / Bildung / Schule|Divulgativo / Educativo / Escolar|Découverte / Éducation / École
Cartoons / Puppets|Zeichentrick / Puppen|Dibujos / Marionetas|Dessins animés / Marionnettes
Music / Ballet / Dance|Musik / Ballett / Tanz|Música / Ballet / Danza|Musique / Ballet / Danse
Rock / Pop|Rock / Pop|Rock / Pop|Rock / Pop
Serious music / Classical music|Klassische Musik|Música clásica|Musique classique
Folk / Traditional music|Volksmusik|Música tradicional|Musique traditionnelle
Jazz|Jazz|Jazz|Jazz
Musical / Opera|Musical / Oper|Musical / Ópera|Comédie musicale / Opéra
Ballet|Ballett|Ballet|Ballet
Arts / Culture (without music)|Kunst / Kultur|Arte / Cultura|Arts / Culture
Performing arts|Darstellende Kunst|Artes escénicas|Arts du spectacle
Fine arts|Bildende Kunst|Bellas artes|Beaux-arts
Religion|Religion|Religión|Religion
Popular culture / Traditional arts|Volkskultur / Brauchtum|Cultura popular / Tradiciones|Culture populaire / Traditions
Literature|Literatur|Literatura|Littérature
Film / Cinema|Film / Kino|Cine|Cinéma
Experimental film / Video|Experimentalfilm / Video|Cine experimental / Vídeo|Film expérimental / Vidéo
Broadcasting / Press|Rundfunk / Presse|Radiotelevisión / Prensa|Audiovisuel / Presse
New media|Neue Medien|Nuevos medios|Nouveaux médias
Arts / Culture magazines|Kulturmagazine|Magacines culturales|Magazines culturels
Fashion|Mode|Moda|Mode
Social / Political issues / Economics|Gesellschaft / Politik / Wirtschaft|Sociedad / Política / Economía|Société / Politique / Économie
Magazines / Reports / Documentary|Magazine / Reportagen / Dokumentation|Magacines / Reportajes / Documental|Magazines / Reportages / Documentaire
Economics / Social advisory|Wirtschaft / Ratgeber|Economía / Consejos|Économie / Vie pratique
Remarkable people|Persönlichkeiten|Personajes|Personnalités
Education / Science / Factual topics|Bildung / Wissenschaft / Sachthemen|Educación / Ciencia / Divulgación|Éducation / Sciences / Découverte
Nature / Animals / Environment|Natur / Tiere / Umwelt|Naturaleza / Animales / Medio ambiente|Nature / Animaux / Environnement
Technology / Natural sciences|Technik / Naturwissenschaft|Tecnología / Ciencias naturales|Technologie / Sciences de la nature
Medicine / Physiology / Psychology|Medizin / Physiologie / Psychologie|Medicina / Fisiología / Psicología|Médecine / Physiologie / Psychologie
Foreign countries / Expeditions|Ferne Länder / Expeditionen|Otros países / Expediciones|Pays lointains / Expéditions
Social / Spiritual sciences|Sozial- / Geisteswissenschaft|Ciencias sociales / Humanidades|Sciences sociales / humaines
Further education|Weiterbildung|Formación continua|Formation continue
Languages|Sprachen|Idiomas|Langues
Leisure hobbies|Freizeit / Hobby|Ocio / Aficiones|Loisirs
Tourism / Travel|Tourismus / Reisen|Turismo / Viajes|Tourisme / Voyages
Handicraft|Handarbeit|Manualidades|Artisanat
Motoring|Auto und Motor|Motor|Auto-moto
Fitness and health|Fitness und Gesundheit|Forma física y salud|Forme et santé
Cooking|Kochen|Cocina|Cuisine
Advertisement / Shopping|Werbung / Einkaufen|Publicidad / Compras|Publicité / Achats
Gardening|Gärtnern|Jardinería|Jardinage
Original language|Originalfassung|Versión original|Version originale
Black and white|Schwarzweiß|Blanco y negro|Noir et blanc
Unpublished|Unveröffentlicht|Inédito|Inédit
Live broadcast|Liveübertragung|Emisión en directo|Diffusion en direct
Plano-stereoscopic|3D|3D|3D
Local or regional|Lokal oder regional|Local o regional|Local ou régional
Adult|Für Erwachsene|Para adultos|Pour adultes`;

/** The genre codes of ATSC A/65, where DVB has no such name. */
const ATSC = `
Education|Bildung|Educación|Éducation
Entertainment|Unterhaltung|Entretenimiento|Divertissement
Movie|Spielfilm|Película|Film
News|Nachrichten|Noticias|Informations
Religious|Religiöses|Religioso|Religieux
Other|Sonstiges|Otros|Autres
Action|Action|Acción|Action
Advertisement|Werbung|Publicidad|Publicité
Animated|Animation|Animación|Animation
Anthology|Anthologie|Antología|Anthologie
Automobile|Auto|Automóvil|Automobile
Awards|Preisverleihung|Premios|Remise de prix
Baseball|Baseball|Béisbol|Baseball
Basketball|Basketball|Baloncesto|Basket-ball
Bulletin|Kurznachrichten|Boletín|Bulletin
Business|Wirtschaft|Negocios|Économie
Classical|Klassik|Clásica|Classique
College|Hochschule|Universidad|Université
Combat|Kampf|Combate|Combat
Commentary|Kommentar|Opinión|Commentaire
Concert|Konzert|Concierto|Concert
Consumer|Verbraucher|Consumo|Consommation
Contemporary|Zeitgenössisch|Contemporáneo|Contemporain
Crime|Krimi|Crimen|Crime
Dance|Tanz|Danza|Danse
Drama|Drama|Drama|Drame
Elementary|Grundschule|Primaria|École primaire
Erotica|Erotik|Erótico|Érotique
Exercise|Fitness|Ejercicio|Exercice
Fantasy|Fantasy|Fantasía|Fantastique
Farm|Landwirtschaft|Agricultura|Agriculture
Fiction|Fiktion|Ficción|Fiction
Food|Essen|Gastronomía|Gastronomie
Football|Football|Fútbol|Football
Foreign|Ausland|Extranjero|Étranger
Fund Raiser|Spendensendung|Benéfico|Collecte de dons
Game/Quiz|Spiel / Quiz|Concurso|Jeu / Quiz
Garden|Garten|Jardín|Jardin
Golf|Golf|Golf|Golf
Government|Regierung|Gobierno|Gouvernement
Health|Gesundheit|Salud|Santé
High School|Oberschule|Secundaria|Lycée
History|Geschichte|Historia|Histoire
Hobby|Hobby|Aficiones|Passe-temps
Hockey|Hockey|Hockey|Hockey
Home|Wohnen|Hogar|Maison
Horror|Horror|Terror|Horreur
Information|Information|Información|Information
Instruction|Anleitung|Formación|Apprentissage
International|International|Internacional|International
Interview|Interview|Entrevista|Entretien
Language|Sprache|Idioma|Langue
Legal|Recht|Derecho|Droit
Live|Live|En directo|En direct
Local|Lokales|Local|Local
Math|Mathematik|Matemáticas|Mathématiques
Medical|Medizin|Medicina|Médecine
Meeting|Sitzung|Reunión|Réunion
Military|Militär|Militar|Militaire
Miniseries|Miniserie|Miniserie|Mini-série
Music|Musik|Música|Musique
Mystery|Mystery|Misterio|Mystère
National|Inland|Nacional|National
Nature|Natur|Naturaleza|Nature
Police|Polizei|Policíaco|Policier
Politics|Politik|Política|Politique
Premier|Premiere|Estreno|Première
Prerecorded|Aufzeichnung|En diferido|En différé
Product|Produkte|Productos|Produits
Professional|Profis|Profesional|Professionnel
Public|Öffentliches|Público|Public
Racing|Rennsport|Carreras|Courses
Reading|Lesen|Lectura|Lecture
Repair|Reparieren|Reparaciones|Réparation
Repeat|Wiederholung|Repetición|Rediffusion
Review|Kritik|Crítica|Critique
Science|Wissenschaft|Ciencia|Sciences
Series|Serie|Serie|Série
Service|Service|Servicio|Service
Shopping|Einkaufen|Compras|Achats
Soap Opera|Seifenoper|Telenovela|Feuilleton
Special|Sondersendung|Especial|Émission spéciale
Suspense|Spannung|Suspense|Suspense
Talk|Talk|Tertulia|Discussion
Technical|Technik|Técnica|Technique
Tennis|Tennis|Tenis|Tennis
Travel|Reisen|Viajes|Voyages
Variety|Varieté|Variedades|Variétés
Video|Video|Vídeo|Vidéo
Weather|Wetter|El tiempo|Météo
Western|Western|Oeste|Western
Art|Kunst|Arte|Art
Auto Racing|Autorennen|Automovilismo|Course automobile
Aviation|Luftfahrt|Aviación|Aviation
Biography|Biografie|Biografía|Biographie
Boating|Bootssport|Náutica|Nautisme
Bowling|Bowling|Bolos|Bowling
Boxing|Boxen|Boxeo|Boxe
Cartoon|Zeichentrick|Dibujos animados|Dessin animé
Children|Kinder|Infantil|Enfants
Classic Film|Filmklassiker|Cine clásico|Film classique
Community|Gemeinde|Comunidad|Vie locale
Computers|Computer|Informática|Informatique
Country Music|Countrymusik|Música country|Musique country
Court|Gericht|Tribunales|Justice
Extreme Sports|Extremsport|Deportes extremos|Sports extrêmes
Family|Familie|Familiar|Famille
Financial|Finanzen|Finanzas|Finance
Gymnastics|Turnen|Gimnasia|Gymnastique
Headlines|Schlagzeilen|Titulares|Titres
Horse Racing|Pferderennen|Carreras de caballos|Courses hippiques
Hunting/Fishing/Outdoors|Jagd / Angeln / Outdoor|Caza / Pesca / Aire libre|Chasse / Pêche / Plein air
Independent|Independent|Independiente|Indépendant
Magazine|Magazin|Magacín|Magazine
Motorcycle Racing|Motorradrennen|Motociclismo|Course de motos
Music/Film/Books|Musik / Film / Bücher|Música / Cine / Libros|Musique / Cinéma / Livres
News-International|Auslandsnachrichten|Noticias internacionales|Actualité internationale
News-Local|Lokalnachrichten|Noticias locales|Actualité locale
News-National|Inlandsnachrichten|Noticias nacionales|Actualité nationale
News-Regional|Regionalnachrichten|Noticias regionales|Actualité régionale
Olympics|Olympische Spiele|Juegos Olímpicos|Jeux olympiques
Original|Eigenproduktion|Producción propia|Création originale
Pets/Animals|Tiere|Animales|Animaux
Pop|Pop|Pop|Pop
Rock & Roll|Rock ’n’ Roll|Rock and roll|Rock’n’roll
Sci-Fi|Science-Fiction|Ciencia ficción|Science-fiction
Self Improvement|Lebenshilfe|Superación personal|Développement personnel
Sitcom|Sitcom|Telecomedia|Sitcom
Skating|Eislauf|Patinaje|Patinage
Skiing|Skisport|Esquí|Ski
Soccer|Fußball|Fútbol|Football
Track/Field|Leichtathletik|Atletismo|Athlétisme
True|Wahre Geschichte|Hechos reales|Histoire vraie
Volleyball|Volleyball|Voleibol|Volley-ball
Wrestling|Ringen|Lucha|Lutte`;

/** What OMA's and IPDC's guides, which send words, often have besides. */
const WORDS = `
Adventure|Abenteuer|Aventuras|Aventure
Amusement / Entertainment|Unterhaltung|Entretenimiento|Divertissement
Animation|Animation|Animación|Animation
Arts|Künste|Artes|Arts
Culture|Kultur|Cultura|Culture
Current affairs|Zeitgeschehen|Actualidad|Actualité
Daily news|Tagesnachrichten|Noticias del día|Journal
Fiction / Drama|Fiktion / Drama|Ficción / Drama|Fiction / Drame
Film|Film|Película|Film
Game show|Spielshow|Concurso|Jeu
Kids|Kinder|Infantil|Enfants
Leisure / Hobby / Lifestyle|Freizeit / Hobby / Lebensart|Ocio / Aficiones / Estilo de vida|Loisirs / Art de vivre
Lifestyle|Lebensart|Estilo de vida|Art de vivre
Movies|Spielfilme|Películas|Films
Non-fiction / Information|Sachthemen / Information|No ficción / Información|Découverte / Information
Reality|Reality|Telerrealidad|Téléréalité
Science fiction|Science-Fiction|Ciencia ficción|Science-fiction
Sport|Sport|Deporte|Sport
Thriller|Thriller|Suspense|Thriller
War|Krieg|Bélico|Guerre`;

/** @param {string} name */
const folded = (name) => name.toLowerCase().replace(/\s*\/\s*/g, "/");

const NAMES = new Map(
  (DVB + ATSC + WORDS)
    .trim()
    .split("\n")
    .map((line) => line.split("|"))
    .map((names) => [folded(names[0]), names[column]]),
);

/**
 * A name that is not known stays as the broadcaster wrote it.
 * @param {string} genre
 */
export const genreName = (genre) => (column > 0 && NAMES.get(folded(genre))) || genre;
