import { ModifierFlags, SymbolFlags, TypeFlags } from "typescript/sync";

const byName = (a, b) => (a.name < b.name ? -1 : 1);
const isOurs = (symbol) => symbol?.declarations.some(({ path }) => !/node_modules|^bundled:/.test(path)) ?? false;
/** A class or an interface, and not an anonymous or mapped type. */
const isNamed = (symbol) => Boolean(symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface));
const isExternal = (type) => isNamed(type.getSymbol()) && !isOurs(type.getSymbol());
const LONG_TEXT = 100;
const indent = (lines) => lines.map((line) => `\n  ${line}`).join("");

/**
 * What each entry point exports, and then the shape of each export as the compiler resolves it. A type that is not
 * exported is spelled out where it is used, so its name is free to change and its fields are not.
 */
export class ExportsOutline {
  /** The names of exported types, by the type's id and, for unions, by their text. */
  private readonly names = new Map();
  private readonly expanding = new Set();
  /** The export and the fields that lead to the type being expanded, and where each long text first appeared. */
  private path = [];
  private readonly firstPaths = new Map();

  constructor(program, entries) {
    this.project = program.getProject();
    this.checker = this.project.checker;
    this.entries = entries.map(({ name, file }) => {
      const module = this.checker.getSymbolAtLocation(program.getSourceFile(file));
      const exports = this.checker.getExportsOfModule(module).map((symbol) => ({
        name: symbol.name,
        symbol: symbol.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol,
      }));
      return { name, file, exports: exports.sort(byName) };
    });
    for (const { name, symbol } of this.entries.flatMap(({ exports }) => exports)) {
      if (!(symbol.flags & SymbolFlags.Type)) continue;
      const type = this.checker.getDeclaredTypeOfSymbol(symbol);
      if (type.isIntrinsicType()) continue;
      if (!this.names.has(type.id)) this.names.set(type.id, name);
      if (type.isUnionType()) this.names.set(this.unionMembers(type).join(" | "), name);
    }
  }

  text() {
    const firstEntries = new Map();
    const sections = this.entries.map((entry) => {
      const lines = entry.exports.map(({ name, symbol }) => {
        if (firstEntries.has(symbol.id)) return `${name}, as in ${firstEntries.get(symbol.id)}`;
        firstEntries.set(symbol.id, entry.name);
        return this.definition(name, symbol);
      });
      return [`# ${entry.name}`, "", ...lines].join("\n");
    });
    return `${sections.join("\n\n")}\n`;
  }

  private definition(name, symbol) {
    this.path = [name];
    if (!(symbol.flags & SymbolFlags.Type))
      return `const ${name}: ${this.inline(this.checker.getTypeOfSymbol(symbol))}`;
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & SymbolFlags.Class) {
      const statics = this.members(this.checker.getTypeOfSymbol(symbol)).map((member) => `static ${member}`);
      return `class ${name}${this.bases(type)}${indent([...statics, ...this.members(type)])}`;
    }
    if (type.isUnionType() && type.getTypes().some((choice) => !choice.isLiteralType() && !choice.isIntrinsicType())) {
      return `type ${name}${indent(this.unionMembers(type).map((choice) => `| ${choice}`))}`;
    }
    if (this.isRecord(type)) return `type ${name}${this.bases(type)}${indent(this.members(type))}`;
    return `type ${name} = ${type.isUnionType() ? this.unionMembers(type).join(" | ") : this.expand(type)}`;
  }

  /** Only those of other packages: the members of our own are listed in place. */
  private bases(type) {
    const external = type.isClassOrInterface() ? type.getBaseTypes().filter(isExternal) : [];
    return external.map((base) => ` extends ${this.inline(base)}`).join("");
  }

  private isRecord(type) {
    if (type.isIntersectionType()) return type.getTypes().every((part) => this.isRecord(part));
    return type.isObjectType() && !this.checker.isArrayLikeType(type) && !isExternal(type);
  }

  private members(type) {
    const hasExternalBase = this.bases(type) !== "";
    const isInherited = (member) => hasExternalBase && !isOurs(member);
    const isHidden = (member) =>
      member.valueDeclaration?.resolve(this.project)?.modifierFlags & ModifierFlags.NonPublicAccessibilityModifier;
    const properties = type
      .getProperties()
      .filter((member) => !(member.flags & SymbolFlags.Prototype) && !isInherited(member) && !isHidden(member));
    return [
      ...type.getConstructSignatures().map((signature) => `new ${this.signature(signature)}`),
      ...type.getCallSignatures().map((signature) => this.signature(signature)),
      ...type.getIndexInfos().map(({ keyType, valueType }) => `[${this.inline(keyType)}]: ${this.inline(valueType)}`),
      ...properties.toSorted(byName).map((member) => this.field(member, member.flags & SymbolFlags.Optional)),
    ];
  }

  private field(symbol, isOptional) {
    const name = symbol.name.replace(/^__\d+$/, "_");
    this.path.push(name);
    const text = this.inline(this.checker.getTypeOfSymbol(symbol), isOptional);
    const firstPath = this.firstPaths.get(text);
    if (text.length > LONG_TEXT && firstPath === undefined) this.firstPaths.set(text, this.path.join("."));
    this.path.pop();
    return `${name}${isOptional ? "?" : ""}: ${firstPath ? `as ${firstPath}` : text}`;
  }

  private signature(signature) {
    const parameters = signature.getParameters().map((parameter) => {
      const { questionToken, dotDotDotToken } = parameter.valueDeclaration?.resolve(this.project) ?? {};
      return (dotDotDotToken ? "..." : "") + this.field(parameter, questionToken);
    });
    return `(${parameters.join(", ")}) => ${this.inline(signature.getReturnType())}`;
  }

  private unionMembers(union) {
    const texts = [...new Set(union.getTypes().map((choice) => this.inline(choice)))].sort();
    const isBoolean = texts.includes("true") && texts.includes("false");
    return isBoolean ? ["boolean", ...texts.filter((text) => text !== "true" && text !== "false")] : texts;
  }

  private inline(type, isOptional = false) {
    if (this.names.has(type.id)) return this.names.get(type.id);
    if (type.flags & TypeFlags.EnumLiteral) return this.checker.typeToString(type).split(".")[0];
    if (type.isUnionType()) {
      const unionMembers = this.unionMembers(type).filter((choice) => !(isOptional && choice === "undefined"));
      const isNothing = (choice) => choice === "null" || choice === "undefined";
      const text = unionMembers.filter((choice) => !isNothing(choice)).join(" | ");
      return [this.names.get(text) ?? text, ...unionMembers.filter(isNothing)].join(" | ");
    }
    if (this.expanding.has(type.id)) return "(itself)";
    this.expanding.add(type.id);
    const text = this.expand(type);
    this.expanding.delete(type.id);
    return text;
  }

  private expand(type) {
    if (this.isRecord(type)) {
      const members = this.members(type);
      return members.length === 1 && members[0].startsWith("(") ? members[0] : `{ ${members.join("; ")} }`;
    }
    if (type.isIntersectionType())
      return type
        .getTypes()
        .map((part) => this.inline(part))
        .join(" & ");
    // These only pick from a union that is listed under its own name.
    if (type.isConditionalType()) return `${type.getAliasSymbol()?.name}<...>`;
    if (!type.isTypeReference()) return this.checker.typeToString(type);
    const inner = this.checker
      .getTypeArguments(type)
      .map((argument) => this.inline(argument))
      .join(", ");
    if (type.isTupleType()) return `[${inner}]`;
    return type.getSymbol().name + (inner && `<${inner}>`);
  }
}
