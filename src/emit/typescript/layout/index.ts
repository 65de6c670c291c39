// Lays statements out on lines. Babel prints each simple statement and each heading, and the braces are set here:
// it would not break long lines, nor set the source statements apart.
import * as t from "@babel/types";
import type { Origin } from "../../../diagnostics/diagnostic.ts";
import { quotationsOf } from "../comments.ts";
import { codeOf } from "./code.ts";
import { brokenLines, INDENT, WIDTH } from "./line-breaks.ts";

export interface Line {
  readonly text: string;
  /** The source statement that it is part of. */
  origin: Origin | undefined;
}

/** Gives the lines of the comment that quotes a source statement. */
export type Commentator = (origin: Origin, indent: string) => string[];

export function layOut(program: t.Program, comment: Commentator): Line[] {
  const page = new Page(comment);
  page.statements(program.body, "");
  return page.lines;
}

const NOTHING = t.blockStatement([]);

class Page {
  readonly lines: Line[] = [];
  private origin: Origin | undefined;

  constructor(private readonly comment: Commentator) {}

  /** The code of each source statement is a paragraph, and so is each function and each outermost statement. */
  statements(list: readonly t.Statement[], indent: string): void {
    let afterQuoted = false;
    for (const [n, statement] of list.entries()) {
      const quotations = quotationsOf(statement);
      const isQuoted = quotations.some(({ origin }) => origin.text !== "");
      const standsApart = isQuoted || indent === "" || statement.type === "FunctionDeclaration";
      if (n > 0 && (standsApart || (afterQuoted && quotations.length > 0))) this.add("");
      if (quotations.length > 0) afterQuoted = isQuoted;
      for (const { origin, forLineAbove } of quotations) {
        this.origin = origin;
        if (forLineAbove) this.lines[this.lines.length - 1].origin = origin;
        for (const line of this.comment(origin, indent)) this.add(line);
      }
      this.statement(statement, indent, "");
    }
  }

  private add(text: string): void {
    this.lines.push({ text, origin: this.origin });
  }

  private write(code: string, indent: string): void {
    for (const line of brokenLines(code, indent)) this.add(line);
  }

  /** Prints a node, and returns its last piece unwritten, for the caller to go on with. */
  private start(node: t.Node, indent: string, lead: string): string {
    const { pieces, bodies } = codeOf(node);
    const { origin } = this;
    bodies.forEach(({ body }, n) => {
      this.write(n === 0 ? lead + pieces[n] : pieces[n], indent);
      this.statements(body, indent + INDENT);
      this.origin = origin;
    });
    return (bodies.length === 0 ? lead : "") + pieces[bodies.length];
  }

  /** Of a statement whose body has been left out. */
  private heading(hollow: t.Node, indent: string, lead: string): string {
    return this.start(hollow, indent, lead).replace(/\s*\{\s*\}$/, "");
  }

  private braces(heading: string, body: readonly t.Statement[], indent: string): void {
    this.write(`${heading} ${body.length > 0 ? "{" : "{}"}`.trimStart(), indent);
    this.statements(body, indent + INDENT);
    if (body.length > 0) this.add(`${indent}}`);
  }

  private statement(node: t.Statement, indent: string, lead: string): void {
    switch (node.type) {
      case "LabeledStatement":
        this.statement(node.body, indent, `${lead}${node.label.name}: `);
        break;
      case "BlockStatement":
        this.braces(lead.trimEnd(), node.body, indent);
        break;
      case "FunctionDeclaration":
      case "ForStatement":
      case "WhileStatement":
        this.braces(this.heading({ ...node, body: NOTHING }, indent, lead), bodyOf(node.body), indent);
        break;
      case "IfStatement":
        this.ifChain(node, indent, lead);
        break;
      case "SwitchStatement":
        this.switchStatement(node, indent, lead);
        break;
      case "TSInterfaceDeclaration":
        this.write(`${this.heading({ ...node, body: t.tsInterfaceBody([]) }, indent, lead)} {`, indent);
        for (const member of node.body.body) this.write(this.start(member, indent, ""), indent + INDENT);
        this.add(`${indent}}`);
        break;
      default:
        this.write(this.start(node, indent, lead), indent);
    }
  }

  private ifChain(first: t.IfStatement, indent: string, lead: string): void {
    const test = (link: t.IfStatement, before: string): string =>
      this.heading({ ...link, consequent: NOTHING, alternate: null }, indent, before);
    if (!first.alternate) {
      this.guarded(test(first, lead), bodyOf(first.consequent), indent);
      return;
    }
    let link: t.Statement | null | undefined = first;
    for (; link?.type === "IfStatement"; link = link.alternate) {
      this.write(`${test(link, link === first ? lead : "} else ")} {`, indent);
      this.statements(bodyOf(link.consequent), indent + INDENT);
    }
    if (link) {
      this.add(`${indent}} else {`);
      this.statements(bodyOf(link), indent + INDENT);
    }
    this.add(`${indent}}`);
  }

  /** A logical IF stays on one line where it fits. */
  private guarded(heading: string, body: readonly t.Statement[], indent: string): void {
    const start = this.lines.length;
    this.braces(heading, body, indent);
    const isShort = this.lines.length === start + 3 && body.length === 1 && !t.isIfStatement(body[0]);
    if (!isShort || t.isDeclaration(body[0]) || quotationsOf(body[0]).length > 0) return;
    const text = `${indent}${heading} ${this.lines[start + 1].text.trimStart()}`;
    if (text.length <= WIDTH) this.lines.splice(start, 3, { text, origin: this.origin });
  }

  private switchStatement(node: t.SwitchStatement, indent: string, lead: string): void {
    this.write(`${this.heading({ ...node, cases: [] }, indent, lead)} {`, indent);
    for (const arm of node.cases) {
      this.write(this.start({ ...arm, consequent: [] }, indent, ""), indent + INDENT);
      this.statements(arm.consequent, indent + INDENT + INDENT);
    }
    this.add(`${indent}}`);
  }
}

function bodyOf(statement: t.Statement): readonly t.Statement[] {
  return statement.type === "BlockStatement" ? statement.body : [statement];
}
