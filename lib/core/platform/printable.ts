/** Control characters, line separators and invisible marks, such as those that reverse the direction of text. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

function escapeCharacter(character: string): string {
  return character.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Escapes the characters that a terminal would interpret. The escapes are JSON's, so JSON keeps its meaning. */
export function printable(text: string): string {
  return /[^ -~]/.test(text) ? text.replace(UNPRINTABLE, escapeCharacter) : text;
}

export function warn(message: string): void {
  console.error(`crossbook: ${printable(message)}`);
}
