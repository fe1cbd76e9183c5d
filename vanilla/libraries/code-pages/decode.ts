/** The upper half of the code page in which Excel saves "CSV (MS-DOS)". Browsers have no decoder for it. */
const IBM850 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
  '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0';

/** Each bad byte becomes U+FFFD. This gives nothing for an encoding that the browser lacks. */
export function decode(bytes: Uint8Array, encoding: string): string | undefined {
  if (encoding === 'ibm850')
    return Array.from(bytes, (byte) => IBM850[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  try {
    // GB18030 extends GBK.
    const decoder = new TextDecoder(encoding === 'gbk' ? 'gb18030' : encoding);
    // Given the bytes in one call, Node 20 reads windows-1252 as Latin-1, which has no € or curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
