// The basic catalog's icons, as strokes on a grid of 24, in the manner of the chat's own.
const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18';
const SLASH = 'M4 4l16 16';
const CALENDAR =
  'M6 5h12a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H6a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2M4 10h16M8 3v4M16 3v4';
const HANDSET =
  'M5 4h3.5l2 4.5L8 10.5a12 12 0 0 0 5.5 5.5l2-2.5 4.5 2V19a1.5 1.5 0 0 1-1.6 1.5A16 16 0 0 1 3.5 5.6 1.5 1.5 0 0 1 5 4';
const HEART = 'M12 20C6.5 16 3 12.8 3 9a4.7 4.7 0 0 1 9-1.8A4.7 4.7 0 0 1 21 9c0 3.8-3.5 7-9 11z';
const LOCK = 'M7 11h10a2 2 0 0 1 2 2v6a2 2 0 0 1-2 2H7a2 2 0 0 1-2-2v-6a2 2 0 0 1 2-2M12 15v2M8 11V7';
const BELL = 'M4.5 17.5C5.5 16 6 14.5 6 12V9.5a6 6 0 0 1 12 0V12c0 2.5.5 4 1.5 5.5zM10 21h4';
const STAR = 'm12 3 2.8 5.8 6.2.9-4.5 4.4 1.1 6.3-5.6-3-5.6 3 1.1-6.3L3 9.7l6.2-.9z';
const EYE =
  'M2.5 12C4.5 7.8 8 5.5 12 5.5s7.5 2.3 9.5 6.5c-2 4.2-5.5 6.5-9.5 6.5S4.5 16.2 2.5 12M12 9a3 3 0 1 0 .01 0';
const SPEAKER = 'M3.5 9.5v5H7l4.5 4v-13L7 9.5z';
const TRAY = 'M4 16v2a2 2 0 0 0 2 2h12a2 2 0 0 0 2-2v-2';
const FRAME = 'M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2';

export const STROKES: Readonly<Record<string, string>> = {
  accountCircle: `${RING}M12 7a3 3 0 1 0 .01 0M6.2 18.7a7 7 0 0 1 11.6 0`,
  add: 'M12 5v14M5 12h14',
  arrowBack: 'M19 12H5m6-6-6 6 6 6',
  arrowForward: 'M5 12h14m-6-6 6 6-6 6',
  attachFile: 'M17 7v9a5 5 0 0 1-10 0V6.5a3.3 3.3 0 0 1 6.6 0V16a1.6 1.6 0 0 1-3.2 0V8',
  calendarToday: CALENDAR,
  call: HANDSET,
  camera:
    'M5 7h2.5L9 4.5h6L16.5 7H19a2 2 0 0 1 2 2v9a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V9a2 2 0 0 1 2-2M12 9.7a3.5 3.5 0 1 0 .01 0',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  close: 'm6 6 12 12M18 6 6 18',
  delete: 'M4 7h16M9 7V4h6v3M6 7l1 12a2 2 0 0 0 2 2h6a2 2 0 0 0 2-2l1-12M10 11v6M14 11v6',
  download: `${TRAY}M12 4v11m-4.5-4.5L12 15l4.5-4.5`,
  edit: 'm4 20 1-4.5L16 4.5a2.47 2.47 0 0 1 3.5 3.5L8.5 19zM14 6.5l3.5 3.5',
  error: `${RING}M12 7.5V13M12 16.5v.01`,
  event: `${CALENDAR}M13 14h3v3h-3z`,
  fastForward: 'm3.5 6 8.5 6-8.5 6zM12.5 6l8.5 6-8.5 6z',
  favorite: HEART,
  favoriteOff: HEART,
  folder: 'M5 5h4l2.5 2.5H19a2 2 0 0 1 2 2V17a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2',
  help: `${RING}M9.5 9.5a2.5 2.5 0 1 1 3.7 2.2c-.8.5-1.2 1-1.2 1.8M12 16.8v.01`,
  home: 'M4 10.5 12 3.5l8 7V20h-5.5v-6h-5v6H4z',
  info: `${RING}M12 11v5.5M12 7.5v.01`,
  locationOn: 'M12 21c-4.5-4-7-7.5-7-11a7 7 0 0 1 14 0c0 3.5-2.5 7-7 11M12 7.5a2.5 2.5 0 1 0 .01 0',
  lock: `${LOCK}a4 4 0 0 1 8 0v4`,
  lockOpen: `${LOCK}a4 4 0 0 1 7.8-1.2`,
  mail: `${FRAME}M3.5 7.5 12 13l8.5-5.5`,
  menu: 'M4 6h16M4 12h16M4 18h16',
  moreHoriz: 'M5 11.2a.8.8 0 1 0 .01 0M12 11.2a.8.8 0 1 0 .01 0M19 11.2a.8.8 0 1 0 .01 0',
  moreVert: 'M12 4.2a.8.8 0 1 0 .01 0M12 11.2a.8.8 0 1 0 .01 0M12 18.2a.8.8 0 1 0 .01 0',
  notifications: BELL,
  notificationsOff: BELL + SLASH,
  pause: 'M7 5h3v14H7zM14 5h3v14h-3z',
  payment: `${FRAME}M3 10h18M7 15h3`,
  person: 'M12 4a4 4 0 1 0 .01 0M4.5 20.5c0-3.5 3.2-5.5 7.5-5.5s7.5 2 7.5 5.5',
  phone: HANDSET,
  photo: `${FRAME}M3.5 16.5 9 11l8 8M14 16l2.5-2.5L21 17M16 8.5a.8.8 0 1 0 .01 0`,
  play: 'M7.5 5 19 12 7.5 19z',
  print: 'M7 8V3.5h10V8M7 17H3.5v-7a2 2 0 0 1 2-2h13a2 2 0 0 1 2 2v7H17M7 14h10v6.5H7z',
  refresh: 'M19.5 13.5a7.7 7.7 0 1 1-1.8-6.7L20 9m0-5v5h-5',
  rewind: 'M20.5 6 12 12l8.5 6zM11.5 6 3 12l8.5 6z',
  search: 'M10.5 4a6.5 6.5 0 1 0 .01 0M15.3 15.3 20 20',
  send: 'M4 4.5 21 12 4 19.5 6.5 12zM6.5 12H13',
  settings:
    'M10 3h4l.6 2.8 1.5.9 2.7-.9 2 3.4-2.1 1.9v1.8l2.1 1.9-2 3.4-2.7-.9-1.5.9L14 21h-4l-.6-2.8-1.5-.9-2.7.9-2-3.4 2.1-1.9v-1.8L3.2 9.2l2-3.4 2.7.9 1.5-.9zM12 9.3a2.7 2.7 0 1 0 .01 0',
  share:
    'M18 3a2.5 2.5 0 1 0 .01 0M6 9.5a2.5 2.5 0 1 0 .01 0M18 16a2.5 2.5 0 1 0 .01 0M8.3 10.8l7.4-4.1M8.3 13.2l7.4 4.1',
  shoppingCart: 'M2.5 4H5l2.5 11.5H18l2.5-8H6M9 18.7a1 1 0 1 0 .01 0M17 18.7a1 1 0 1 0 .01 0',
  skipNext: 'm6 6 9 6-9 6zM18.5 6v12',
  skipPrevious: 'm18 6-9 6 9 6zM5.5 6v12',
  star: STAR,
  starHalf: STAR,
  starOff: STAR,
  stop: 'M6.5 6.5h11v11h-11z',
  upload: `${TRAY}M12 15V4M7.5 8.5 12 4l4.5 4.5`,
  visibility: EYE,
  visibilityOff: EYE + SLASH,
  volumeDown: `${SPEAKER}M15 9a4 4 0 0 1 0 6`,
  volumeMute: SPEAKER,
  volumeOff: `${SPEAKER}M15.5 9.5l5 5m0-5-5 5`,
  volumeUp: `${SPEAKER}M15 9a4 4 0 0 1 0 6M18 6a8.2 8.2 0 0 1 0 12`,
  warning: 'M12 4 21.5 20h-19zM12 10v4.5M12 17.3v.01',
};

/** What is filled in, where that tells two icons apart. */
export const FILLS: Readonly<Record<string, string>> = {
  favorite: HEART,
  star: STAR,
  starHalf: 'M12 3v14.4l-5.6 3 1.1-6.3L3 9.7l6.2-.9z',
};

/** For a name that is not in the catalog. */
export const DOT = 'M12 9a3 3 0 1 0 .01 0';
