// From an instruction's bits to its work. An operation code is the first and last digits of the
// first halfword, less those bits of the last that hold an operand.
import { Arithmetic, countLeadingZeros, multiplyOrDivide, Operation } from "./arithmetic";
import { Branch, branchOnIndex } from "./branches";
import { controlImmediate, directOut } from "./control";
import { floatRegisters, floatStorage } from "./floating";
import { beginIo } from "./io";
import { Register } from "./registers";
import { DECODED, Exception, raise } from "./state";
import { Address, enterCode, Storage } from "./storage";
import { stringOperation } from "./strings";
import { accessTable, registerIndirect } from "./tables";
import { Transfer, testAndSet, transferQuadrant } from "./transfers";

/** For each first digit, the bits of the last that belong to the operation code. */
const CODE_BITS = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 15, 15, 1, 15, 1, 15, 15, 15, 15]);
/** Holds an instruction whose two halfwords may lie apart. */
const GATHERED = <u32>memory.data(4, 4);
/** LHR 0,0, which changes nothing, stands in for an instruction that could not be fetched. */
const NO_OPERATION: u32 = 0xc003;

/** Notes, for each halfword as the host loads it, its true value and its operation code. */
export function tabulate(): void {
  for (let text: u32 = 0; text <= 0xffff; text++) {
    const code = ((text >> 8) & 0xf0) | (text & load<u8>(text >> 12, CODE_BITS));
    store<u32>((text >> 8) * 4 + (text & 0xff) * 0x400, (text << 16) | code, DECODED);
  }
}

function isLong(text: u32): bool {
  return text >> 12 === 0xd || (text >> 12 === 0xe && (text & 15) !== 4);
}

/** The place of an instruction that lies outside the known run of code, or at its very end. */
export function gather(address: u32): u32 {
  let text = enterCode(address) ? Storage.read(Storage.codePlace(address), 2) : NO_OPERATION;
  if (isLong(text)) {
    if (enterCode(address + 2)) store<u16>(GATHERED, load<u16>(Storage.codePlace(address + 2)), 2);
    else text = NO_OPERATION;
  }
  Storage.write(GATHERED, 2, text);
  return GATHERED;
}

export class Decoder {
  @inline
  static tail(place: u32): u32 {
    return Storage.read(place + 2, 2);
  }

  /**
   * Gives the next instruction's address, which means nothing after an exception. The compiler
   * makes a jump table only while the cases fill a third of their range, so keep them together.
   */
  @inline
  static execute(place: u32, address: u32, executed: u32): u32 {
    const entry = load<u32>((<u32>load<u16>(place)) << 2, DECODED);
    const text = entry >> 16;
    switch (entry & 0xff) {
      case 0x00:
        Arithmetic.byteImmediate(Operation.And, text);
        break;
      case 0x10:
        Arithmetic.byteImmediate(Operation.Or, text);
        break;
      case 0x20:
        Arithmetic.byteImmediate(Operation.ExclusiveOr, text);
        break;
      case 0x30:
        Arithmetic.byteImmediate(Operation.Add, text);
        break;
      case 0x40:
        Transfer.setOperand(text, 1, text);
        break;
      case 0x50:
        Arithmetic.test(text);
        break;
      case 0x60:
        if (text & 0x100) beginIo(text);
        else controlImmediate(text);
        break;
      case 0x70:
      case 0x71:
        Arithmetic.bytes(Operation.And, text);
        break;
      case 0x72:
      case 0x73:
        Arithmetic.bytes(Operation.Or, text);
        break;
      case 0x74:
      case 0x75:
        Arithmetic.bytes(Operation.ExclusiveOr, text);
        break;
      case 0x76:
      case 0x77:
        Arithmetic.bytes(Operation.Compare, text);
        break;
      case 0x78:
      case 0x79:
        Arithmetic.bytes(Operation.Add, text);
        break;
      case 0x7a:
      case 0x7b:
        Arithmetic.bytes(Operation.AddWithCarry, text);
        break;
      case 0x7c:
      case 0x7d:
        Arithmetic.bytes(Operation.Subtract, text);
        break;
      case 0x7e:
      case 0x7f:
        Arithmetic.bytes(Operation.SubtractWithCarry, text);
        break;
      case 0x80:
      case 0x81:
        if (text & 0x800) raise(Exception.Operation);
        else Arithmetic.shiftByte(text, false);
        break;
      case 0x82:
      case 0x83:
        if (text & 0x800) transferQuadrant(text, (text & 1) !== 0);
        else Arithmetic.shiftByte(text, true);
        break;
      case 0x84:
      case 0x85:
      case 0x86:
      case 0x87:
        Transfer.copyByte(text);
        break;
      case 0x88:
        Transfer.storeStepping(text, 1, 1);
        break;
      case 0x89:
        Transfer.loadStepping(text, 2, 2);
        break;
      case 0x8a:
        Transfer.storeStepping(text, 2, 2);
        break;
      case 0x8b:
        Transfer.loadStepping(text, 1, 1);
        break;
      case 0x8c:
        Transfer.storeStepping(text, 1, -1);
        break;
      case 0x8d:
        Transfer.loadStepping(text, 2, -2);
        break;
      case 0x8e:
        Transfer.storeStepping(text, 2, -2);
        break;
      case 0x8f:
        Transfer.loadStepping(text, 1, -1);
        break;
      case 0x90:
        return Branch.isWanted(text) ? Branch.jump(text, address + 2) : address + 2;
      case 0x91:
        return Branch.jumpOnBitZero(text, address + 2);
      case 0xa0:
        return Branch.isWanted(text) ? Branch.to(Branch.registerTarget(text)) : address + 2;
      case 0xa1:
        testAndSet(text);
        break;
      case 0xa2:
        return Branch.onCount(text, address + 2);
      case 0xa3:
        return Branch.callRegister(text, address + 2);
      case 0xa4:
      case 0xa5:
        beginIo(text);
        break;
      case 0xa8:
        Transfer.store(text, 1, Address.held(Register.second(text)));
        break;
      case 0xa9:
        Transfer.load(text, 2, Address.held(Register.second(text)));
        break;
      case 0xaa:
        Transfer.store(text, 2, Address.held(Register.second(text)));
        break;
      case 0xab:
        Transfer.load(text, 1, Address.held(Register.second(text)));
        break;
      case 0xac:
        registerIndirect(text, 1, false);
        break;
      case 0xad:
        registerIndirect(text, 2, true);
        break;
      case 0xae:
        registerIndirect(text, 2, false);
        break;
      case 0xaf:
        registerIndirect(text, 1, true);
        break;
      case 0xb0:
        Transfer.store(text, 2, Transfer.shortAddress(text));
        break;
      case 0xb1:
        Transfer.load(text, 2, Transfer.shortAddress(text));
        break;
      case 0xc0:
        Arithmetic.halves(Operation.And, text);
        break;
      case 0xc1:
        countLeadingZeros(text);
        break;
      case 0xc2:
        Arithmetic.halves(Operation.Or, text);
        break;
      case 0xc3:
        Register.setHalf(Register.first(text), Register.half(Register.second(text)));
        break;
      case 0xc4:
        Arithmetic.halves(Operation.ExclusiveOr, text);
        break;
      case 0xc5:
        return branchOnIndex(text, address);
      case 0xc6:
        Arithmetic.halves(Operation.Compare, text);
        break;
      case 0xc8:
        Arithmetic.halves(Operation.Add, text);
        break;
      case 0xc9:
        Arithmetic.shiftHalf(text, false);
        break;
      case 0xca:
        Arithmetic.halves(Operation.AddWithCarry, text);
        break;
      case 0xcb:
        Arithmetic.shiftHalf(text, true);
        break;
      case 0xcc:
        Arithmetic.halves(Operation.Subtract, text);
        break;
      case 0xcd:
        Arithmetic.halfImmediate(Operation.Add, text);
        break;
      case 0xce:
        Arithmetic.halves(Operation.SubtractWithCarry, text);
        break;
      case 0xcf:
        Arithmetic.halfImmediate(Operation.Subtract, text);
        break;
      case 0xd0:
        Transfer.load(text, 1, Address.long(text, Decoder.tail(place), address + 4));
        return address + 4;
      case 0xd1:
        Transfer.store(text, 1, Address.long(text, Decoder.tail(place), address + 4));
        return address + 4;
      case 0xd2:
        Transfer.load(text, 2, Address.long(text, Decoder.tail(place), address + 4));
        return address + 4;
      case 0xd3:
        Transfer.store(text, 2, Address.long(text, Decoder.tail(place), address + 4));
        return address + 4;
      case 0xd4:
        Transfer.load(text, 4, Address.long(text, Decoder.tail(place), address + 4));
        return address + 4;
      case 0xd5:
        Transfer.store(text, 4, Address.long(text, Decoder.tail(place), address + 4));
        return address + 4;
      case 0xd6:
        return Branch.isWanted(text)
          ? Branch.to(Branch.longTarget(text, Decoder.tail(place), address + 4))
          : address + 4;
      case 0xd7:
        return Branch.call(
          text,
          Branch.longTarget(text, Decoder.tail(place), address + 4),
          address + 4,
        );
      case 0xdb:
        Transfer.loadAddress(text, Decoder.tail(place), address + 4);
        return address + 4;
      case 0xe0:
        multiplyOrDivide(text, Decoder.tail(place));
        return address + 4;
      case 0xe1:
        accessTable(text, Decoder.tail(place));
        return address + 4;
      case 0xe5:
        floatStorage(text, Decoder.tail(place));
        return address + 4;
      case 0xe8:
        return stringOperation(text, Decoder.tail(place), executed) ? address + 4 : address;
      case 0xe4:
        floatRegisters(text);
        break;
      case 0xf8:
        Arithmetic.uppers(Operation.CompareWithCarry, text);
        break;
      case 0xf9:
        Arithmetic.uppers(Operation.AddWithCarry, text);
        break;
      case 0xfa:
        Arithmetic.uppers(Operation.SubtractWithCarry, text);
        break;
      case 0xfb:
        Register.setUpper(Register.first(text), Register.half(Register.second(text)));
        break;
      case 0xfc:
        Register.setHalf(Register.second(text), Register.upper(Register.first(text)));
        break;
      case 0xfd:
        Register.setUpper(Register.first(text), Register.upper(Register.second(text)));
        break;
      case 0xff:
        directOut(text);
        break;
      default:
        raise(Exception.Operation);
    }
    return address + 2;
  }
}
