import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { scratchFolder } from "../cli/greenbar.ts";

const failure = (promise) =>
  promise.then(
    () => "no error",
    ({ code }) => code,
  );

describe("the tree in memory", () => {
  test("keeps letter case, but does not count it", async () => {
    const { streamFiles } = await createSystem();
    await streamFiles.write("/Orders/Daily.txt", "é\n", 37);
    expect([...(await streamFiles.readBytes("/orders/./x/../DAILY.TXT"))]).toEqual([0x51, 0x25]);
    expect(await streamFiles.readText("/orders/daily.txt")).toBe("é\n");
    expect(await streamFiles.list("/")).toEqual(["Orders", "home", "tmp"]);
    expect(await failure(streamFiles.remove("/orders"))).toBe("ENOTEMPTY");
    await streamFiles.remove("/orders/daily.txt");
    await expect(streamFiles.readText("/orders/daily.txt")).rejects.toThrow("/orders/daily.txt");
  });
});

describe("a mounted folder", () => {
  async function mounted(writable) {
    const folder = scratchFolder({
      "in/a.txt": "inside",
      "secret.txt": "outside",
      "in2/b": "beside",
    });
    symlinkSync("../secret.txt", join(folder, "in/file"));
    symlinkSync("..", join(folder, "in/up"));
    symlinkSync("../in2", join(folder, "in/beside"));
    symlinkSync("../new.txt", join(folder, "in/dangling"));
    symlinkSync("a.txt", join(folder, "in/near"));
    const mounts = { "/data": { folder: join(folder, "in"), writable } };
    return { folder, files: (await createSystem({ mounts })).streamFiles };
  }

  test("is read-only unless it is said to be writable", async () => {
    const { files } = await mounted(undefined);
    expect(await files.readText("/DATA/A.TXT")).toBe("inside");
    expect(await failure(files.write("/data/a.txt", "x"))).toBe("EROFS");
    expect(await failure(files.write("/data/b.txt", "x"))).toBe("EROFS");
    expect(await failure(files.remove("/data/a.txt"))).toBe("EROFS");
  });

  test("cannot be left by .. or by a link", async () => {
    const { files, folder } = await mounted(true);
    expect(await files.readText("/data/near")).toBe("inside");
    expect(await failure(files.readText("/data/../secret.txt"))).toBe("ENOENT");
    for (const path of ["file", "up/secret.txt", "up/in/a.txt", "beside/b"]) {
      expect(await failure(files.readText(`/data/${path}`))).toBe("EACCES");
      expect(await failure(files.write(`/data/${path}`, "x"))).toBe("EACCES");
    }
    expect(await failure(files.list("/data/up"))).toBe("EACCES");
    expect(await failure(files.write("/data/dangling", "x"))).toBe("EEXIST");
    expect(await failure(files.remove("/data"))).toBe("EBUSY");
    await files.write("/data/../new.txt", "in memory");
    await files.write("/data/sub/c.txt", "first");
    await files.write("/data/SUB/C.TXT", "on disk");
    expect(existsSync(join(folder, "new.txt"))).toBe(false);
    expect(readFileSync(join(folder, "secret.txt"), "utf8")).toBe("outside");
    expect(readFileSync(join(folder, "in/sub/c.txt"), "utf8")).toBe("on disk");
  });

  test.each([
    ["UTF-8", Buffer.from("café noir")],
    ["a BOM", Buffer.from("\ufeffcafé noir")],
    ["Latin-1", Buffer.from("café noir", "latin1")],
    ["UTF-16", Buffer.from("\ufeffcafé noir", "utf16le")],
    ["EBCDIC", Buffer.from("838186514095968999", "hex")],
  ])("tells %s from the bytes", async (_, bytes) => {
    const { streamFiles } = await createSystem({
      mounts: { "/": scratchFolder({ "a.txt": bytes }) },
    });
    expect(await streamFiles.readText("/a.txt")).toBe("café noir");
  });

  test("must exist", async () => {
    const mounts = { "/data": join(scratchFolder({}), "missing") };
    await expect(createSystem({ mounts })).rejects.toThrow("missing is not a folder");
  });
});
