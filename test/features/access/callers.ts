export const MEMBERS = ["ABCD", "WXYZ", "ECNX"];
export const OPERATOR = ["operator"];
export const KEY_HOLDERS = [...MEMBERS, ...OPERATOR];
export const ANYONE = ["nobody", ...KEY_HOLDERS];
export const EVEN_A_WRONG_KEY = [...ANYONE, "wrongKey"];
