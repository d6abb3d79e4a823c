import fc from "fast-check";
import { expect, it } from "vitest";
import { Message } from "../../../lib/gateways/fix/codec/message.ts";
import { MessageReader } from "../../../lib/gateways/fix/codec/reader.ts";
import { formatTimestamp, parseTimestamp } from "../../../lib/gateways/fix/codec/timestamps.ts";
import { frame, writeFields } from "../../../lib/gateways/fix/codec/writer.ts";
import { framed } from "./client.ts";

function readings(...packets) {
  const reader = new MessageReader();
  const found = [];
  for (const packet of packets) {
    reader.push(Buffer.from(packet));
    for (let reading = reader.next(); reading; reading = reader.next()) {
      found.push(reading);
      if (reading.kind === "garbage") return found;
    }
  }
  return found;
}

const message = (fields) => new Message(`${fields}|`.replaceAll("|", "\x01"));
const STREAM = Buffer.concat([framed("35=A|34=1|95=8|96=a|10=00||108=30"), framed("35=D|34=2|11=é=1")]);

it("reads the same messages wherever the bytes are split", () => {
  const whole = readings(STREAM);
  expect(whole[0].message.text("RawData")).toBe("a\x0110=00\x01");
  expect(whole[1].message.text("ClOrdID")).toBe("é=1");
  for (let at = 0; at <= STREAM.length; at++)
    expect(readings(STREAM.subarray(0, at), STREAM.subarray(at))).toEqual(whole);
  expect(readings(...[...STREAM].map((byte) => [byte]))).toEqual(whole);
});

it.each([
  ["GET / HTTP/1.1", "must start with 8=FIX.4.2"],
  ["8=FIX.4.4|", "must start with 8=FIX.4.2"],
  ["8=FIX.4.2|9=-1|", "must be a number"],
  ["8=FIX.4.2|9=0000000000", "must be a number"],
  ["8=FIX.4.2|9=8193|", "at most 8192 bytes"],
  ["8=FIX.4.2|9=3|35=0|10=000|", "is not where"],
])("takes %s for garbage", (text, cause) => {
  expect(readings(text.replaceAll("|", "\x01"))).toEqual([{ kind: "garbage", cause: expect.stringContaining(cause) }]);
});

it("reads on after a wrong checksum", () => {
  const damaged = framed("35=0|34=1").toString().replace("34=1", "34=2");
  expect(readings(damaged, framed("35=0|34=3")).map(({ kind }) => kind)).toEqual(["garbled", "message"]);
});

it("throws at no damage, and passes on no message that was not sent", () => {
  const whole = readings(STREAM);
  const damage = fc.tuple(fc.nat(STREAM.length - 1), fc.nat(255));
  const holds = ([at, byte], noise) => {
    for (const reading of readings(STREAM.with(at, byte), noise))
      if (reading.kind === "message") expect(whole).toContainEqual(reading);
  };
  fc.assert(fc.property(damage, fc.uint8Array(), holds), { seed: 1, numRuns: 2_000 });
});

it("reads any body to its end", () => {
  const body = fc.array(fc.constantFrom("|", "=", "95=", "96=", "11=", "0", "3", "99999", "x"), { maxLength: 40 });
  const holds = (parts) => void expect(readings(framed(`35=D|34=7|${parts.join("")}`))[0].message.sequence).toBe(7);
  fc.assert(fc.property(body, holds), { seed: 2, numRuns: 2_000 });
});

it("keeps any text inside its field", () => {
  const holds = (before, after) => {
    const bytes = frame(writeFields({ MsgType: "8", Text: `${before}\x0139=2\x01${after}`, OrdStatus: 8 }));
    expect(bytes.filter((byte) => byte === 1)).toHaveLength(6);
    expect(readings(bytes)[0].message.text("OrdStatus")).toBe("8");
  };
  fc.assert(fc.property(fc.string({ unit: "binary" }), fc.constantFrom("", "\u0101", "\ud801"), holds), { seed: 3 });
});

it.each([
  ["010.50000000", "10.5"],
  ["100.", "100"],
  ["100", "100"],
  [".0500", "0.05"],
  ["-.05", "-0.05"],
  ["0.00", "0"],
])("reads the decimal %s as %s", (text, value) => {
  expect(message(`44=${text}`).decimal("Price")).toBe(value);
});

it("reads and writes UTC times", () => {
  expect(formatTimestamp(parseTimestamp("20260302-14:30:00.25"))).toBe("20260302-14:30:00.250");
  for (const wrong of ["20260230-14:30:00", "20260302-24:00:00", "2026-03-02"])
    expect(parseTimestamp(wrong)).toBeUndefined();
});
