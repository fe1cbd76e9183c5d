// Short files as Windows and spreadsheets save them, by encoding.

const JAPANESE = [
  '名前,住所,備考\r\n山田太郎,東京都千代田区,なし\r\n鈴木花子,大阪府大阪市,至急\r\n',
  '名前,住所,備考\n',
  '商品,数量,単価\r\n鉛筆,12,80\r\n消しゴム,3,120\r\n',
  'id,name,city\n1,佐藤,札幌\n2,高橋,那覇\n',
  '会議は明日の午後三時からです。',
  'date,item,amount\n2024-01-05,交通費,1200\n2024-01-06,宿泊費,9800\n',
];
const RUSSIAN = [
  'Имя;Город;Сумма\r\nИван;Москва;100\r\nОльга;Казань;250\r\n',
  'Привет, мир',
  'id,name\n1,Пётр\n2,Мария\n',
  'Встреча перенесена на завтра.',
];
const WESTERN = [
  'Name;Straße;Größe\r\nMüller;Königsallee 3;groß\r\n',
  'prénom,ville\nZoé,Orléans\nFrançois,Besançon\n',
  'nombre,país\nMuñoz,España\nJosé,Perú\n',
];
const CENTRAL = [
  'Jméno;Město\r\nJiří Dvořák;Plzeň\r\nLukáš Černý;České Budějovice\r\n',
  'imię;miasto\nMichał;Łódź\nMałgorzata;Gdańsk\n',
  'név;város\nSzőke Ádám;Győr\nFűzi Éva;Pécs\n',
  'Příliš žluťoučký kůň úpěl ďábelské ódy.',
];

export const TEXTS: Record<string, string[]> = {
  shift_jis: [...JAPANESE, '口座名義,金額\r\nﾔﾏﾀﾞ ﾀﾛｳ,1000\r\nｽｽﾞｷ ﾊﾅｺ,2500\r\n'],
  'euc-jp': JAPANESE,
  gb18030: [
    '姓名,地址,备注\r\n张伟,北京市朝阳区,无\r\n王芳,上海市浦东新区,加急\r\n',
    '姓名,年龄\n李娜,28\n',
    'id,product,price\n1,苹果,5\n2,香蕉,3\n3,西瓜,12\n',
    '会议改到明天下午三点。',
    '姓名,部门\n王𠮷,财务部\n朱镕基,办公室\n',
  ],
  big5: [
    '姓名,地址,備註\r\n陳志明,台北市大安區,無\r\n林淑芬,高雄市前鎮區,急件\r\n',
    '姓名,年齡\n王小明,28\n',
    'id,product,price\n1,蘋果,5\n2,香蕉,3\n3,西瓜,12\n',
    '會議改到明天下午三點。',
  ],
  'euc-kr': [
    '이름,주소,비고\r\n김철수,서울특별시 강남구,없음\r\n이영희,부산광역시,긴급\r\n',
    '이름,나이\n박민수,28\n',
    'id,product,price\n1,사과,5\n2,바나나,3\n3,수박,12\n',
    '회의는 내일 오후 세 시입니다.',
  ],
  'windows-1252': [
    ...WESTERN,
    'café',
    'Äpfel',
    'It’s “fine” – really…',
    'item,price\nTea,£3\nCake,€4\n',
    'temp\n21°C\n19°C\n',
    'navn;by\nSøren;Århus\nBjørn;Næstved\n',
    'descrição,preço\nAção,3\nSão João,4\n',
    'città,perché\nForlì,è così\n',
    'name\nJosé Muñoz\nJürgen Weiß\nSøren\nFrançoise\nJoão\n',
    'ÉTÉ;ÉLÈVE;DÉJÀ\n',
    'Crème brûlée',
  ],
  'windows-1250': [...CENTRAL, 'ime;grad\nIvić;Šibenik\nĐurđa;Čakovec\n'],
  'windows-1251': [...RUSSIAN, 'ИВАНОВ;МОСКВА\nПЕТРОВ;ОМСК\n', 'Ім’я;Місто\nОлексій;Київ\n', 'Привет'],
  'windows-1253': ['Όνομα;Πόλη\r\nΓιώργος;Αθήνα\r\nΜαρία;Πάτρα\r\n'],
  'windows-1254': ['ad;şehir\nAyşe Yılmaz;İstanbul\nÇağrı;Muğla\n'],
  'windows-1255': ['שם,עיר\nדוד כהן,ירושלים\nשרה לוי,חיפה\n'],
  'windows-1256': ['الاسم,المدينة\nمحمد,القاهرة\nفاطمة,الرياض\n'],
  'windows-1257': ['vārds;pilsēta\nJānis Bērziņš;Rīga\n'],
  'windows-874': ['ชื่อ,จังหวัด\nสมชาย,กรุงเทพมหานคร\n'],
  'iso-8859-2': CENTRAL,
  'koi8-r': RUSSIAN,
  ibm866: RUSSIAN,
  macintosh: WESTERN,
};

/** A text in a legacy encoding. Node has only decoders, so each character's code is found by trying them. */
export function encode(text: string, encoding: string): Buffer {
  const codes = codesOf(encoding);
  return Buffer.from(
    [...text].flatMap((character) => {
      if (!codes.has(character)) throw new Error(`${encoding} has no ${character}`);
      return codes.get(character)!;
    }),
  );
}

const tables = new Map<string, Map<string, number[]>>();

function codesOf(encoding: string): Map<string, number[]> {
  if (tables.has(encoding)) return tables.get(encoding)!;
  const decoder = new TextDecoder(encoding);
  const codes = new Map<string, number[]>();
  const learn = (...bytes: number[]) => {
    const text = decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode();
    if (!codes.has(text)) codes.set(text, bytes);
  };
  for (let byte = 0; byte < 256; byte++) learn(byte);
  if (/jis|euc|gb|big5/.test(encoding))
    for (let code = 0x8140; code < 0xffff; code++) learn(code >> 8, code & 255);
  if (encoding === 'gb18030') learn(0x95, 0x34, 0xb2, 0x35);
  return tables.set(encoding, codes).get(encoding)!;
}
