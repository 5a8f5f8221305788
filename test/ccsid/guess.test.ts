import { expect, test } from "vitest";
import { decode, encode, guessCcsid, loadCcsid } from "../../sdk/ccsid/index.ts";

const CODE = 'if (items[0] != null || !done) { total += prices[index]; } else { log("none"); }';

test.each([
  [37, CODE],
  [1047, CODE],
  [500, CODE],
  [273, CODE],
  [273, "Sehr geehrte Frau Müller, die Größe können Sie für jede Bestellung ändern."],
  [297, "La commande a été expédiée à notre client de Besançon, après la dernière étape."],
  [277, "Vi har sendt varerne på mandag før klokken tolv, så de bør være fremme i år."],
  [284, "El señor Muñoz pagará mañana la factura del año, según la información."],
  [870, "Dziękujemy za zamówienie. Przesyłka została wysłana i dotrze w piątek."],
  [1025, "Ваш заказ отправлен и будет доставлен на следующей неделе."],
  [875, "Η παραγγελία σας έχει σταλεί και θα παραδοθεί την επόμενη εβδομάδα."],
  [939, "ご注文の商品 order 42 は本日発送されました。"],
  [933, "주문하신 상품이 오늘 발송되었습니다."],
  [935, "您的订单已发出，文件在下一个工作日送达。"],
  [1208, "Grüße aus Köln"],
  [1252, "Le colis à 20 € a été expédié."],
  [1202, "Plain text from Windows"],
])("the best guess for CCSID %i gives back: %s", async (ccsid, text) => {
  await loadCcsid(ccsid);
  const [best] = await guessCcsid(encode(text, ccsid));
  expect([best.ccsid, ...best.alike]).toContain(ccsid);
  expect(decode(encode(text, ccsid), best.ccsid)).toBe(text);
});

test("names the commonest of the CCSIDs that a sample cannot tell apart", async () => {
  const [best] = await guessCcsid(encode("HELLO, WORLD 123", 500));
  expect(best).toMatchObject({ ccsid: 37, preview: "HELLO, WORLD 123" });
  expect(best.alike).toContain(500);
});

test("scores what is not text low", async () => {
  const noise = Uint8Array.from({ length: 2000 }, (_, at) => (at * at * 31 + at * 7) % 257);
  expect((await guessCcsid(noise))[0].score).toBeLessThan(0.5);
});
