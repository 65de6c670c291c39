// The part of reading that both source forms share: strings, Hollerith text, comments, labels, `;` and blanks.
import type { Report, SourceFile } from "../diagnostics/diagnostic.ts";
import { invalidLabel, labelWithoutStatement, unterminatedString } from "../diagnostics/messages/source.ts";
import { bytesOf } from "./decode.ts";
import { type Line, offsetInLine, type SourceForm, type SourceStatement, spanInLine } from "./types.ts";

const WORD_CHARACTER = /[\w$]/;
const TWO_CHARACTER_OPERATORS = new Set(["**", "//", "==", "/=", "<=", ">=", "=>"]);

const isBlank = (character: string): boolean => character === " " || character === "\t" || character === "\f";
const isDigit = (character: string | undefined): boolean =>
  character !== undefined && character >= "0" && character <= "9";

/** Takes an initial line and its continuation lines, and yields the statements on them. */
export class Scanner {
  private readonly statements: SourceStatement[] = [];
  private characters: string[] = [];
  private offsets: number[] = [];
  private written = "";
  private spaceOwed = false;
  private label: { readonly value: number; readonly start: number } | undefined;
  private blankPending = false;
  /** The delimiter of the string that is open, and the index in `characters` of its opening. */
  private quote: string | undefined;
  private quoteIndex = 0;
  private hollerithLeft = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly form: SourceForm,
    /** A directive's prefix, as written. */
    private readonly sentinel: string | undefined,
    private readonly report: Report,
  ) {}

  get inText(): boolean {
    return this.quote !== undefined || this.hollerithLeft > 0;
  }

  /** Reads part of a line. Returns whether it ends in the `&` that asks for another. */
  scan(line: Line, from: number, to: number): boolean {
    const { text } = line;
    let index = from;
    for (; index < to && !this.inText && isBlank(text[index]); index++) this.pad(1);
    let writtenFrom = index;
    let continued = false;
    for (; index < to; index++) {
      const character = text[index];
      continued = character === "&" && this.endsLine(text.slice(index + 1, to));
      if (continued) break;
      if (this.inText) index += this.takeText(line, index) - 1;
      else if (isBlank(character)) this.blankPending = true;
      else if (character === "!") break;
      else if (character === ";") {
        this.write(text.slice(writtenFrom, index));
        writtenFrom = index + 1;
        this.endStatement();
      } else if (this.characters.length === 0 && isDigit(character) && !this.label && !this.sentinel) {
        writtenFrom = this.takeLabel(line, index, to);
        index = writtenFrom - 1;
      } else this.takeCode(character, this.offsetOf(line, index));
    }
    this.write(text.slice(writtenFrom, index));
    return continued;
  }

  /** Blanks that the line stands for but does not hold. */
  pad(count: number): void {
    const offset = this.offsets.at(-1) ?? 0;
    for (let left = count; left > 0; left--) {
      if (!this.inText) {
        this.blankPending = true;
        this.spaceOwed = true;
        return;
      }
      this.takeByte(" ", offset);
      this.written += " ";
    }
  }

  setLabel(line: Line, from: number, to: number): void {
    const digits = line.text.slice(from, to).replaceAll(" ", "");
    if (digits.length > 5 || Number(digits) === 0) this.report(invalidLabel(spanInLine(line, from, to), digits));
    else this.label = { value: Number(digits), start: this.offsetOf(line, from) };
  }

  finish(): readonly SourceStatement[] {
    this.endStatement();
    return this.statements;
  }

  private endsLine(rest: string): boolean {
    if (this.inText) return this.form === "free" && /^\s*$/.test(rest);
    return (this.form === "free" || this.sentinel !== undefined) && /^\s*(!|$)/.test(rest);
  }

  /** What `#include` splices into the middle of a statement is placed at the character before it. */
  private offsetOf(line: Line, index: number): number {
    return line.file === this.file ? offsetInLine(line, index) : (this.offsets.at(-1) ?? 0);
  }

  /** Keeps the statement as written, with one blank for the layout around a line break. */
  private write(part: string): void {
    const kept = this.inText ? part : part.trimEnd();
    if (part === "") return;
    this.written += (this.spaceOwed ? " " : "") + kept;
    this.spaceOwed = kept.length < part.length;
  }

  private takeLabel(line: Line, from: number, to: number): number {
    let end = from;
    while (end < to && isDigit(line.text[end])) end++;
    this.setLabel(line, from, end);
    return end;
  }

  private takeCode(character: string, offset: number): void {
    const lower = character >= "A" && character <= "Z" ? character.toLowerCase() : character;
    const hollerithLength = lower === "h" ? this.hollerithLength() : 0;
    if (this.blankPending && hollerithLength === 0 && this.wouldRunInto(lower)) this.push(" ", offset);
    this.blankPending = false;
    this.push(lower, offset);
    if (lower === "'" || lower === '"') {
      this.quote = lower;
      this.quoteIndex = this.characters.length - 1;
    } else if (hollerithLength > 0) {
      this.hollerithLeft = hollerithLength;
      this.quoteIndex = this.characters.length;
      this.push("'", offset);
    }
  }

  private wouldRunInto(next: string): boolean {
    const last = this.characters.at(-1);
    if (last === undefined) return false;
    if (last === "'" || last === '"') return next === last || WORD_CHARACTER.test(next);
    if (this.form === "fixed") return false;
    // `z "1"` has lost a comma, as `"1" z` has, and is no hexadecimal constant.
    if (next === "'" || next === '"') return "bozx".includes(last) && !/\w/.test(this.characters.at(-2) ?? "");
    if (last === ".") return isDigit(next) && isDigit(this.characters.at(-2));
    return (WORD_CHARACTER.test(last) && WORD_CHARACTER.test(next)) || TWO_CHARACTER_OPERATORS.has(last + next);
  }

  /** The count before an H, if a constant can start there: it cannot in `REAL*8 H` or `DO 10 H = 1, 2`. */
  private hollerithLength(): number {
    const { characters } = this;
    let start = characters.length;
    while (isDigit(characters[start - 1])) start--;
    if (start === characters.length || start === 0) return 0;
    const before = characters[start - 1];
    const opening = characters.slice(0, 7).join("");
    const allowed =
      "([),/=".includes(before) ||
      (before === "*" && opening.startsWith("data")) ||
      (opening === "format(" && ":x'\" ".includes(before));
    return allowed ? Number(characters.slice(start).join("")) : 0;
  }

  /** Takes one character of a string or of Hollerith text. Returns how many UTF-16 units it had. */
  private takeText(line: Line, index: number): number {
    const offset = this.offsetOf(line, index);
    const point = line.text.codePointAt(index) ?? 0;
    if (point < 0x80) this.takeByte(line.text[index], offset);
    else for (const byte of bytesOf(String.fromCodePoint(point), line.encoding)) this.takeByte(byte, offset);
    return point > 0xffff ? 2 : 1;
  }

  private takeByte(byte: string, offset: number): void {
    this.push(byte, offset);
    if (this.hollerithLeft === 0) {
      // A doubled quote closes the string and opens it again.
      if (byte === this.quote) this.quote = undefined;
      return;
    }
    if (byte === "'") this.push(byte, offset);
    if (--this.hollerithLeft > 0) return;
    this.push("'", offset);
    this.blankPending = true;
  }

  private push(character: string, offset: number): void {
    this.characters.push(character);
    this.offsets.push(offset);
  }

  private endStatement(): void {
    const { file, offsets, label } = this;
    const end = (offsets.at(-1) ?? 0) + 1;
    if (this.inText) {
      this.report(unterminatedString({ file, start: offsets[this.quoteIndex], end }, this.quote));
    } else if (offsets.length > 0) {
      const text = this.sentinel ? `${this.sentinel} ${this.written.trim()}` : this.written.trim();
      this.statements.push({
        text: this.characters.join(""),
        offsets,
        label: label?.value,
        directive: this.sentinel !== undefined,
        form: this.form,
        origin: { span: { file, start: offsets[0], end }, text },
      });
    } else if (label) {
      this.report(labelWithoutStatement({ file, start: label.start, end: label.start + 1 }, label.value));
    }
    this.characters = [];
    this.offsets = [];
    this.written = "";
    this.label = undefined;
  }
}
