import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { greenbar, scratchFolder } from "../cli/greenbar.ts";
import { prototypes, shown, withC } from "./prototypes.ts";

const FILES = "open:i:si??? read:i:ipu write:i:isu close:i:i lseek:i:iii";
const FLAGS = `dcl-c RDONLY 1; dcl-c WRONLY 2; dcl-c RDWR 4; dcl-c CREAT 8; dcl-c EXCL 16; dcl-c TAG 32;
  dcl-c TRUNC 64; dcl-c APPEND 256; dcl-c TEXT 16777216; dcl-c TEXT_CREAT 33554432;
  dcl-s fd int(10); dcl-s buffer char(40); dcl-s n int(10);`;
const hex = async (files, path) => Buffer.from(await files.readBytes(path)).toString("hex");

describe("descriptors", () => {
  test("text is converted by the file's tag, and other data is not", async () => {
    const { output, files } = await withC(
      FILES,
      `${FLAGS}
       fd = c_open('/tmp/a' : WRONLY + CREAT + TAG + TEXT + TEXT_CREAT : 438 : 1208 : 0);
       c_write(fd : 'é1' : 2); c_close(fd);
       fd = c_open('/tmp/b' : WRONLY + CREAT + TAG : 438 : 819); c_write(fd : 'A' : 1); c_close(fd);
       fd = c_open('/tmp/b' : WRONLY + TEXT + APPEND); c_write(fd : 'é' : 1); c_close(fd);
       fd = c_open('tmp/A' : RDONLY + TEXT);
       dow c_read(fd : %addr(buffer) : 1) = 1; show(buffer + '|'); show(%char(c_lseek(fd : 0 : 1))); enddo;`,
    );
    expect(output.map((line) => line.replace(/ +\|/, ""))).toEqual(["é", "2", "1", "3"]);
    expect([await hex(files, "/tmp/a"), await hex(files, "/tmp/b")]).toEqual(["c3a931", "c1e9"]);
  });

  test("a gap reads as zeros, even where bytes were", async () => {
    const { files } = await withC(
      `${FILES} ftruncate:i:ii`,
      `${FLAGS} fd = c_open('/a' : RDWR + CREAT : 438); c_write(fd : 'ABCD' : 4);
       c_ftruncate(fd : 2); c_lseek(fd : 1 : 2); c_write(fd : 'E' : 1);`,
    );
    expect(await hex(files, "/a")).toBe("c1c200c5");
  });

  test("failures set errno", async () => {
    const failing = [
      ["c_open('/none' : RDONLY)", 3025],
      ["c_open('/none/a' : WRONLY + CREAT : 438)", 3025],
      ["c_open('/a' : WRONLY + CREAT + EXCL : 438)", 3457],
      ["c_open('/a/b' : RDONLY)", 3403],
      ["c_open('/tmp' : WRONLY)", 3471],
      ["c_open('/a' : 0)", 3021],
      ["c_write(c_open('/a' : RDONLY) : 'x' : 1)", 3450],
      ["c_close(99)", 3450],
      ["c_lseek(fd : -1 : 0)", 3021],
      ["c_lseek(fd : 2000000000 : 0) * 0 + c_write(fd : 'x' : 1)", 3404],
    ];
    const output = await shown(
      `${FILES} strerror:p:i`,
      `${FLAGS} fd = c_open('/a' : RDWR);
       ${failing.map(([call]) => `n = ${call}; show(%char(n) + ' ' + errno());`).join("\n")}
       dow c_open('/a' : RDONLY) >= 0; enddo; show(%str(c_strerror(%int(errno()))));`,
      { files: { "/a": "x" } },
    );
    const expected = failing.map(([, number]) => `-1 ${number}`);
    expect(output).toEqual([...expected, "too many files are open"]);
  });
});

test("directories are made, listed, renamed and described", async () => {
  const output = await shown(
    `mkdir:i:su chdir:i:s getcwd:p:pu opendir:p:s readdir:p:p closedir:i:p stat:i:sp access:i:si
     Qp0lRenameKeep:i:ss unlink:i:s rmdir:i:s`,
    `dcl-ds entry based(p); length uns(10) pos(53); name char(640) pos(57); end-ds;
     dcl-ds info len(128); mode uns(10); size int(10) pos(21); changed int(10) pos(29);
       type char(10) pos(49); page uns(5) pos(61); end-ds;
     dcl-s dir pointer; dcl-s path char(20);
     c_mkdir('/d' : 511); c_chdir('/tmp/../d'); show(%str(c_getcwd(%addr(path) : 20)));
     c_Qp0lRenameKeep('/one' : 'One'); c_Qp0lRenameKeep('/two' : 'one'); show(errno());
     dir = c_opendir('.'); p = c_readdir(dir);
     dow p <> *null; show(%subst(name : 1 : length)); p = c_readdir(dir); enddo; c_closedir(dir);
     c_stat('one' : %addr(info));
     show(type + %char(size) + ' ' + %char(page) + ' ' + %char(changed) + ' ' + %char(mode));
     c_rmdir('/d'); show(errno()); c_unlink('one'); show(%char(c_access('one' : 0)) + %char(c_rmdir('/d')));`,
    { files: { "/one": ["abc", 819], "/two": "" }, clock: () => new Date(86_400_000) },
  );
  expect(output).toEqual([
    ...["/d", "3457", ".", "..", "One"],
    ...[`*STMF     3 819 86400 ${0o100666}`, "3488", "-10"],
  ]);
});

describe("stdio", () => {
  const STDIO = `_C_IFS_fopen:p:ss _C_IFS_fgets:p:pip _C_IFS_fputs:i:sp _C_IFS_fclose:i:p _C_IFS_feof:i:p
    _C_IFS_ftell:i:p _C_IFS_fseek:i:pii _C_IFS_fread:u:puup`;
  const LINES = `dcl-s f pointer; dcl-s line char(20); f = c_fopen('/in/a.txt' : 'r');
    dow c_fgets(%addr(line) : 20 : f) <> *null; show(%xlate(x'25' : '$' : %str(%addr(line)))); enddo;
    show(%char(c_feof(f)));`;
  const TEXT = "café noir\n\nthe end";

  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["CRLF and a BOM", Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
    ["Latin-1", Buffer.from(TEXT, "latin1")],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ])("fgets reads %s", async (_, bytes) => {
    const mounts = { "/in": scratchFolder({ "a.txt": bytes }) };
    expect(await shown(STDIO, LINES, { mounts })).toEqual(["café noir$", "$", "the end", "1"]);
  });

  test("lines end in CR LF unless crln=N, and a position can be returned to", async () => {
    const { output, files } = await withC(
      STDIO,
      `dcl-s f pointer; dcl-s line char(20); dcl-s at int(10);
       c_fclose(c_fopen('/a' : 'w, o_ccsid=1208'));
       f = c_fopen('/a' : 'a'); c_fputs('é' + x'25' : f); c_fclose(f);
       f = c_fopen('/a' : 'a+, crln=N'); c_fputs('bc' + x'25' : f); c_fseek(f : 0 : 0);
       c_fgets(%addr(line) : 20 : f); at = c_ftell(f); c_fseek(f : 0 : 2); c_fseek(f : at : 0);
       show(%char(at) + %char(c_fread(%addr(line) : 2 : 5 : f)) + %subst(line : 1 : 2));
       c_fclose(f); show(%char(c_fputs('x' : f)) + errno()); c_fopen('/a' : 'x'); show(errno());`,
    );
    expect(await files.readText("/a")).toBe("é\r\nbc\n");
    expect(output).toEqual(["41bc", "-13450", "3015"]);
  });

  test("the standard streams are those of DSPLY", async () => {
    const replies = ["typed"];
    const output = await shown(
      STDIO,
      `dcl-s stdin pointer import('_C_IFS_stdin'); dcl-s stdout pointer import('_C_IFS_stdout');
       dcl-s line char(4); dow c_fgets(%addr(line) : 4 : stdin) <> *null; c_fputs('<' + %str(%addr(line)) : stdout); enddo;`,
      { reply: () => replies.shift() },
    );
    expect(output).toEqual(["<typ<ed"]);
  });
});

test("documents are read from files, and written to them", async () => {
  const { output, files } = await withC(
    "",
    `dcl-ds item qualified; name varchar(9); count int(10); end-ds;
     xml-into item %xml('/a.xml ' : 'doc=file'); show(item.name);
     data-gen item %data('/b.json' : 'doc=file') %gen('YAJLDTAGEN'); clear item;
     data-into item %data('/b.json' : 'doc=file') %parser('YAJLINTO'); show(%char(item.count));
     xml-into(e) item %xml('/none.xml' : 'doc=file'); show(%char(%status));`,
    { files: { "/a.xml": ["<item><name>Zoë</name><count>3</count></item>", 819] } },
  );
  expect(output).toEqual(["Zoë", "3", "354"]);
  expect(JSON.parse(await files.readText("/b.json"))).toEqual({ name: "Zoë", count: 3 });
});

describe("commands", () => {
  test("for directories and files", async () => {
    const system = await createSystem();
    const job = system.createJob();
    await system.streamFiles.write("/a.txt", "é", 819);
    const steps = ["MKDIR '/d'", "CD '/d'", "CPY '/a.txt'", "CPY 'a.txt' TOOBJ('b.csv')"];
    for (const text of [...steps, "MOV 'b.csv' TOOBJ('c.csv')", "DEL '*.TXT'"])
      await job.command(text);
    expect(await system.streamFiles.list("/d")).toEqual(["c.csv"]);
    expect(await system.streamFiles.readText("/d/c.csv")).toBe("é");
    await expect(job.command("MKDIR '/d'")).rejects.toMatchObject({ code: "CPFA0A0" });
    await expect(job.command("DEL 'x'")).rejects.toThrow(/CPFA0A9.*\/d\/x/);
  });

  test("a source member goes to a stream file and back", async () => {
    const { streamFiles, command, file } = await createSystem();
    const member = "'/QSYS.LIB/QGPL.LIB/SRC.FILE/A.MBR'";
    await streamFiles.write("/in", "é\tb  \r\n\r\nc");
    await streamFiles.write("/long", "x".repeat(200));
    await command("CRTSRCPF QGPL/SRC");
    await command(`CPYFRMSTMF '/in' ${member}`);
    expect((await file("SRC", "A").read()).map(({ SRCDTA }) => SRCDTA)).toEqual([
      ...["é       b", "", "c"],
    ]);
    await expect(command(`CPYFRMSTMF '/long' ${member} *REPLACE`)).rejects.toThrow("line 1");
    await command(`CPYTOSTMF ${member} '/out' STMFCCSID(1208) ENDLINFMT(*LF)`);
    await command(`CPYTOSTMF ${member} '/out' *ADD`);
    expect(await streamFiles.readText("/out")).toBe("é       b\n\nc\né       b\r\n\r\nc\r\n");
    await expect(command(`CPYTOSTMF ${member} '/out'`)).rejects.toMatchObject({ code: "CPFA0A0" });
  });
});

test("greenbar run --mount", () => {
  const cwd = scratchFolder({
    "out/old": "",
    "w.rpgle": `**FREE\n${prototypes(FILES)}\n${FLAGS}
      fd = c_open('/o/new' : WRONLY + CREAT + TAG + TEXT + TEXT_CREAT : 438 : 1208 : 0);
      dsply %char(c_write(fd : 'é' : 1)); return;`,
  });
  const run = (mount) => greenbar(["run", "w.rpgle", "--mount", mount], { cwd });
  expect([run("/o=out").stdout, run("/o=out:rw").stdout]).toEqual(["-1\n", "1\n"]);
  expect(readFileSync(join(cwd, "out/new"), "utf8")).toBe("é");
  expect([run("/o=out:rw:819").stdout, run("/o=out:4").stderr]).toEqual([
    "1\n",
    expect.stringContaining("4"),
  ]);
  expect(readFileSync(join(cwd, "out/new"), "latin1")[0]).toBe("é");
  expect(run("out").status).toBe(2);
});
