// The user space APIs, and QWCRDTAA, which reads a data area.
import { findArea, kindOf } from "../data/data-area.ts";
import { LocalDataArea } from "../data/local-data-area.ts";
import { whenFree } from "../data/locks.ts";
import { UserSpace } from "../data/user-space.ts";
import { escapeMessage } from "../exception.ts";
import type { SystemObject } from "../objects/kinds.ts";
import type { ApiCall, ApiFamily } from "./api.ts";
import { type Field, fillReceiver, layOut } from "./receiver.ts";

enum Create {
  Attribute = 1,
  Size,
  Fill,
  Authority,
  Text,
  Replace,
  ErrorCode,
}

enum AttributeKey {
  Size = 1,
  Fill,
  Extendable,
  TransferSize,
}

function spaceAt(call: ApiCall, index: number): Promise<SystemObject<"*USRSPC">> {
  return call.job.objects.get("*USRSPC", call.at(index).qualifiedName());
}

function create(call: ApiCall): Promise<void> {
  return UserSpace.create(call.job, call.at(0).qualifiedName(), {
    size: call.at(Create.Size).int(),
    fill: call.at(Create.Fill).view(1)[0],
    attribute: call.at(Create.Attribute).text(10),
    text: call.at(Create.Text).text(50),
    replace: call.optional(Create.Replace)?.text(10) === "*YES",
  });
}

async function remove(call: ApiCall): Promise<void> {
  const { job } = call;
  const { name, library } = call.at(0).qualifiedName();
  const object = job.objects.existing("*USRSPC", { name, library });
  if (!object) throw escapeMessage("CPF2105", name, library, "USRSPC");
  if (!(await whenFree(job, object, "*EXCL")))
    throw escapeMessage("CPF2114", name, library, "USRSPC");
  await job.objects.delete(object);
}

/** After their count, each attribute is a key, the length of its data, and the data. */
async function changeAttributes(call: ApiCall): Promise<void> {
  const { value, library } = await spaceAt(call, 1);
  const changes: Parameters<UserSpace["configure"]>[0] = {};
  const list = call.at(2);
  let record = list.at(4);
  for (let left = list.int(); left > 0; left--) {
    const [key, length, data] = [record.int(0), record.int(4), record.at(8)];
    if (length < 1) throw escapeMessage("CPF3C3C", `the length of attribute ${key}`);
    if (key === AttributeKey.Size) changes.size = data.int();
    else if (key === AttributeKey.Fill) changes.fill = data.view(1)[0];
    else if (key === AttributeKey.Extendable) changes.extendable = data.text(1) === "1";
    else if (key !== AttributeKey.TransferSize)
      throw escapeMessage("CPF3C3C", `the attribute key ${key}`);
    record = data.at(length);
  }
  value.configure(changes);
  call.at(0).setText(library, 10);
}

async function retrieveAttributes(call: ApiCall): Promise<void> {
  const format = call.at(2).text(8);
  if (format !== "SPCA0100") throw escapeMessage("CPF3C21", format);
  const { value, library } = await spaceAt(call, 3);
  const fields: Field[] = [
    value.size,
    [value.extendable ? "1" : "0", 1],
    Uint8Array.of(value.fill),
    [library, 10],
  ];
  fillReceiver(call.at(0), call.at(1).int(), layOut(call.job.runtime.ccsid, fields));
}

/** A starting position of -1 asks for the whole value. */
async function retrieveArea(call: ApiCall): Promise<void> {
  const name = call.at(2).qualifiedName();
  const { library, value } =
    name.name === "*LDA"
      ? { library: "", value: call.job.parts.get(LocalDataArea) }
      : await findArea(call.job, name);
  const { type } = value;
  const [start, length] = [call.at(3).int(), call.at(4).int()];
  if (start !== -1 && (start < 1 || start > value.bytes.length)) throw escapeMessage("CPF1088");
  if (start !== -1 && (length < 1 || start + length - 1 > value.bytes.length))
    throw escapeMessage("CPF1089");
  const bytes =
    start === -1 ? value.bytes.slice() : value.bytes.slice(start - 1, start - 1 + length);
  const sizes = type.kind === "number" ? [type.digits, type.decimals] : [bytes.length, 0];
  const receiver = call.at(0);
  fillReceiver(
    receiver,
    call.at(1).int(),
    layOut(call.job.runtime.ccsid, [[kindOf(type), 10], [library, 10], ...sizes, bytes]),
  );
  // In this API, bytes available come before bytes returned.
  const returned = receiver.int(0);
  receiver.setInt(receiver.int(4), 0);
  receiver.setInt(returned, 4);
}

function lengthAt(call: ApiCall): number {
  const length = call.at(2).int();
  if (length < 0) throw escapeMessage("CPF3C3C", "the length");
  return length;
}

export const USER_SPACE_PROGRAMS: ApiFamily = {
  QUSCHGUS: {
    parameters: [5, 6],
    errorCode: 5,
    async run(call) {
      const { value } = await spaceAt(call, 0);
      value.write(call.at(1).int() - 1, call.at(3).bytes(lengthAt(call)));
    },
  },
  QUSCRTUS: { parameters: [6, 11], errorCode: Create.ErrorCode, run: create },
  QUSCUSAT: { parameters: [4, 4], errorCode: 3, run: changeAttributes },
  QUSDLTUS: { parameters: [2, 2], errorCode: 1, run: remove },
  QUSPTRUS: {
    parameters: [2, 3],
    errorCode: 2,
    async run(call) {
      const { value } = await spaceAt(call, 0);
      call.at(1).setPointer(value.pointer());
    },
  },
  QUSRTVUS: {
    parameters: [4, 5],
    errorCode: 4,
    async run(call) {
      const { value } = await spaceAt(call, 0);
      call.at(3).setBytes(value.read(call.at(1).int() - 1, lengthAt(call)));
    },
  },
  QUSRUSAT: { parameters: [5, 5], errorCode: 4, run: retrieveAttributes },
  QWCRDTAA: { parameters: [6, 6], errorCode: 5, run: retrieveArea },
};
