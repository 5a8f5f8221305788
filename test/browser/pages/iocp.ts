import { expect, test } from "vitest";

const deck = (devices, unit = "0100") => `         ID    MSG1='<B>X</B>',SYSTEM=(8561,1)
         RESOURCE PARTITION=((CSS(0),(ONE,1)))
         CHPID PATH=(CSS(0),40),SHARED,PCHID=100,TYPE=FC
         CNTLUNIT CUNUMBR=0100,PATH=((CSS(0),40)),UNIT=2107,           X
               UNITADD=((00,256))
         IODEVICE ADDRESS=(0100,${devices}),CUNUMBR=(${unit}),UNIT=3390
`;

export default function (visit) {
  test("checks a deck beside its diagram, searches it, and compares two", async () => {
    const visitor = await visit("iocp");
    const { page } = visitor;
    await visitor.labelled("Search").fill("0A03");
    await visitor.text(".devices.hit").toContain("0A00");
    await visitor.press("Only this");
    await visitor.text(".iocp-diagram .title").toContain("around");

    await visitor.edit("Current deck", deck(16, "0200"));
    await visitor.text(".problems li.error").toMatch(/ICP308I Card 6/);
    await visitor.edit("Current deck", deck(16));
    await visitor.text(".problems p").toContain("1 path, 1 control unit, 16 devices");
    await visitor.text(".iocp-diagram .title").toContain("<B>X</B>");
    expect(String((await visitor.download("Download SVG")).bytes)).toMatch(/^<svg /);

    await visitor.press("Next deck");
    await visitor.edit("Next deck", deck(20));
    await visitor.press("Changes");
    await visitor.text(".changes tbody tr").toMatch(/^add.*0110-0113.*dynamic$/);
    await page.locator(".changes .link").click();
    await visitor.text(".devices.hit").toContain("0113");
    await page.reload();
    await visitor.text(".problems p").toContain("16 devices");
  });
}
