import { decode } from './decode.js';

/** What a text in one language is made of, beside ASCII. */
export interface Language {
  /** Two readings in one script differ in a few accents. Of two in different scripts, one is nonsense. */
  readonly script: string;
  /** The letters of other scripts that its encodings hold, and that its texts may quote. */
  readonly guests?: RegExp;
  /** For a language that few write, what that takes from a text's likelihood. */
  readonly rarity?: number;
  /** The chance that a letter beyond ASCII is this one, in lower case. It is 0 for a foreign one. */
  chanceOf(letter: string): number;
}

/** Each string has one language's letters, the most frequent first. */
const alphabets = (script: string, ...all: string[]): Language[] =>
  all.map((letters) => ({
    script,
    chanceOf(letter) {
      const rank = letters.indexOf(letter);
      const fall = Math.exp(-3 / letters.length);
      return rank < 0 ? 0 : (1 - fall) * fall ** rank;
    },
  }));

export const WESTERN = [
  ...alphabets(
    'Latin',
    'éèàêçôîâùûëïœ',
    'üäößé',
    'óíáéñúü',
    'ãçéáíóêõúâàô',
    'àèùòéì',
    'åøæé',
    'äåöé',
    'éëïèö',
  ),
  // Catalan, Icelandic and Estonian. The letters of Icelandic have the codes of Turkish ones.
  ...alphabets('Latin', 'éàóèíòçúïü', 'ðáíóþæöúéý', 'äõüöšž').map((each) => ({ ...each, rarity: 6 })),
];
export const CENTRAL = alphabets(
  'Latin',
  ...['íáěéřýčžšůúňťďó', 'áíčýéžšľúťôňóäďĺŕ', 'łęąóżśćńź', 'éáöóőüíúű', 'čšžćđ', 'ăîşţâ'],
);
export const TURKISH = alphabets('Latin', 'ıüşçğöİâî');
export const BALTIC = alphabets('Latin', 'ėšųžįąūčę', 'āēīšūņļžķģč', 'äõüöšž');
export const VIETNAMESE = alphabets('Latin', '\u0323\u0301\u0300đưôê\u0309âàơá\u0303ăóúíùéè');
export const CYRILLIC = alphabets(
  'Cyrillic',
  ...[
    'оаеинтрсвлкмдпуяыгзбьчйхжцшюфщэёъ',
    'оаниівртескулдмпязьбгчйхцжшюїєфщґ',
    'аиоенрстјвдукмлпзгбшчцћњжљфхђџ',
  ],
);
export const GREEK = alphabets('Greek', 'αοιετνρσκηπμλυςάίόέγδωήχθύφβώξζψϊϋΐ');
export const HEBREW = alphabets('Hebrew', 'יוהלרמאתבשנםעדחקכפןסגטצזךףץ');
export const ARABIC = alphabets(
  'Arabic',
  'اليمونرتبةدعسهفكقأحجشطصىخإزضذثغئءظؤآ',
  'ايردنهومتبسلکشزفگعخقجآحپصطچضظغذثژ',
);
export const THAI = alphabets('Thai', 'านรอกเ่งมั้ยีลวิทดสตะบคปหแพืจขชุไู็ใำโ์ึศถผซณษญธภฟฐฉๆฝฮ๊ฤฏ๋ฎฒฑฬฆ');

type Range = readonly [first: number, last: number];

/** The characters that a national standard has at these two-byte codes. */
function charactersAt(encoding: string, ranges: readonly Range[]): Set<string> {
  const bytes: number[] = [];
  const lowestTrail = encoding === 'big5' ? 0x40 : 0xa1;
  for (const [first, last] of ranges)
    for (let code = first; code <= last; code++)
      if ((code & 0xff) >= lowestTrail) bytes.push(code >> 8, code & 0xff, 10);
  const characters = new Set(decode(Uint8Array.from(bytes), encoding));
  characters.delete('\ufffd');
  return characters;
}

/**
 * A language with thousands of characters, of which its standard sets the everyday ones apart.
 *
 * @param share How much of a text the favourites make up.
 */
function logographic(
  encoding: string,
  everydayCodes: readonly Range[],
  favourites: string,
  share = 0.6,
): Language {
  const everyday = charactersAt(encoding, everydayCodes);
  return {
    script: encoding,
    guests: /[\p{Script=Cyrillic}\p{Script=Greek}]/u,
    chanceOf: (letter) =>
      favourites.includes(letter)
        ? share / favourites.length
        : everyday.has(letter)
          ? (1 - share) / everyday.size
          : 0,
  };
}

/** Frequent in prose, names, places and the headings of tables, and written alike in Chinese and Japanese. */
const HAN =
  '一二三四五六七八九十百千年月日分人大中小上下左右前不有在的是了我他你和也就都要可以出生子女男名姓所住地方市' +
  '京北南西海山川田本文字目手工作用品部金水公司事理主成行高新明天心自定同合全家度量重表法力化民政代外内入加' +
  '利老多少好正平安元林王李商客价格期道路省建立制基物性情意相第次等果最通信交保料管收支付售件容位美院店口';

export const JAPANESE = logographic(
  'euc-jp',
  [
    [0xa1a1, 0xa1df],
    [0xa3b0, 0xa5f6],
    [0xb0a1, 0xcfd3],
  ],
  HAN +
    'のにはをたがでてとしれさあいうえおかきくけこすせそちつなまみめもやよらりるわんっだどじごばーアイウカキクコ' +
    'サシスタチテトナニフマミムメラリルレロンッャュョィグジデドバビブプパ' +
    '東府県区町村阪横浜神奈福岡札幌古屋佐藤鈴木橋伊渡辺井野島原松太郎花氏備考番号電話会社業員営務総経売単価' +
    '数額円個時間国学校発注顧担当者状態完連絡先見長開関実場対報齢別種類計税込請求書庫予約様記説曜週費給販納製仕項済未使変更設始終',
);

export const SIMPLIFIED_CHINESE = logographic(
  'gbk',
  [
    [0xa1a1, 0xa1bf],
    [0xa3a1, 0xa3fe],
    [0xb0a1, 0xd7f9],
  ],
  HAN +
    '这个们来为国到说时会对能而那得于着之过发后里然种经么去学如现当没动面起看还进样些其从实将两间问但已很点万' +
    '张刘陈杨黄赵周吴徐孙伟芳娜敏丽强军华东广州深圳江区县城街号址电话邮箱编别龄备注数单额总计销产订户员门职业' +
    '务财技术场服类型称状态完库存货费资报告系统据世界请谢试测关开长机无与苹',
);

export const TRADITIONAL_CHINESE = logographic(
  'big5',
  [
    [0xa140, 0xa17e],
    [0xa440, 0xc67e],
  ],
  HAN +
    '這個們來為國到說時會對能而那得於著之過發後裡然種經麼去學如現當沒動面起看還進樣些其從實將兩間問但已很點萬' +
    '張劉陳楊黃趙周吳蔡許志偉芳怡君麗華東台臺灣雄桃園竹香港區縣城街號址電話郵箱編別齡備註數單額總計銷產訂戶員' +
    '門職業務財技術場服類型稱狀態完庫存貨費資報告系統據世界請謝試測關開長機無與價內蘋',
);

export const KOREAN = logographic(
  'euc-kr',
  [
    [0xa1a1, 0xa1bf],
    [0xb0a1, 0xc8fe],
  ],
  '이다는의에을를가고하지한로기서은사도리자대어수인시나정있들그아해일부으적제라구보전상것만게주스과여장국없니' +
    '성소연내우원요면동문화와경마신위계무생개비공했었할중조모미관치학방용세유되오러분물회실거선진명교트행간년' +
    '월영업발결산재단등드식감말안저때현금야통민당운입체법름김박최강윤임철희준호홍길울천광남북역번메날짜품량격' +
    '액합객직팀매출판목록류태완료배송함습녕반갑설종형확예약점급층색파크프터' +
    '각같건검곡골군권귀규균근글긴까께꽃끝난납너널네노논농누눈뉴느늘능님달담답더던데독돈두뒤디따또락란' +
    '람랑래런레려력련렬령례론루르른릇린림립막많망머먹며몇못묵밀바받백버범베변별병복본봉불브블빠삼새' +
    '샘석섭센속손솔순술쉬슬승심십싶쓰씨악알암압앞애양억언얼엄열염엽온올옵왕외욕욱웅워웨육율음응익읽' +
    '잔잘잠쟁접존좋좌죄즈즉증질집차착찬참창찾채책처첨청초총추축충취측친칠카커컴케코키타탁탄택테토투특티편평' +
    '포표풍피필항향허험혁협혜혹혼환활황효후훈휴흥히',
  0.95,
);
