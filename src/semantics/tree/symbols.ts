// The named things of a program. A symbol is one object, so identity tells two of the same name apart.
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { MappingDirective } from "./directives.ts";
import type { Constant, Expression } from "./expressions.ts";
import type { Initialization, Statement } from "./statements.ts";

/** `kind` is gfortran's: the bytes of an INTEGER, LOGICAL or REAL, and of each half of a COMPLEX. */
export type Type =
  | { readonly category: "integer" | "logical"; readonly kind: 1 | 2 | 4 | 8 }
  | { readonly category: "real" | "complex"; readonly kind: 4 | 8 }
  | CharacterType
  | { readonly category: "derived"; readonly definition: DerivedType };

export interface CharacterType {
  readonly category: "character";
  /**
   * For a variable, a specification expression that is evaluated once on entry, or undefined for `*` and `:`.
   * For an expression, a literal, or undefined when the length is known only at run time.
   */
  readonly length: Expression | undefined;
}

export interface DerivedType {
  readonly name: string;
  readonly span: Span;
  readonly components: readonly Component[];
}

export interface Component {
  readonly name: string;
  readonly type: Type;
  /** Empty for a scalar. Explicit bounds are literals. */
  readonly dimensions: readonly Dimension[];
  readonly allocation: Allocation;
  /** CHARACTER(LEN=:): the length is set by allocation or pointer assignment. */
  readonly deferredLength?: boolean;
  /** Default initialization. Pointer and allocatable components always start out null. */
  readonly initial?: Constant;
}

/** Bounds are INTEGER(4) specification expressions, evaluated once on entry to the scope. */
export type Dimension =
  | { readonly kind: "explicit"; readonly lower: Expression; readonly upper: Expression }
  | { readonly kind: "assumedSize"; readonly lower: Expression }
  | { readonly kind: "assumedShape"; readonly lower: Expression }
  | { readonly kind: "deferred" };

export type Allocation = "plain" | "allocatable" | "pointer";

export interface Variable {
  readonly kind: "variable";
  /** Lower case. Names that the compiler makes up may repeat: the emitter makes them unique. */
  readonly name: string;
  readonly span: Span;
  readonly type: Type;
  /** Empty for a scalar. */
  readonly dimensions: readonly Dimension[];
  readonly allocation: Allocation;
  /**
   * - `static`: lives as long as the program (main program, module, SAVE, DATA, COMMON).
   * - `local`: made on entry to its scope or block.
   * - `index`: declared by the FORALL, implied DO or parallel loop that runs over it.
   */
  readonly role: "constant" | "static" | "local" | "dummy" | "result" | "index";
  /** As for a component. */
  readonly deferredLength?: boolean;
  readonly target?: boolean;
  readonly optional?: boolean;
  readonly intent?: "in" | "out" | "inout";
  /** The value of a named constant. */
  readonly value?: Constant;
  /** A list of the runtime's, subscripted by the compiler: its entries are `kind` bytes apart, and need no checks. */
  readonly isList?: boolean;
  /** Where COMMON or EQUIVALENCE puts it. */
  readonly storage?: { readonly block: StorageBlock; readonly offset: number };
}

/** A COMMON block or an EQUIVALENCE class. It is static, and its members are aligned to their kind. */
export interface StorageBlock {
  readonly name: string;
  readonly bytes: number;
}

export interface Namelist {
  readonly name: string;
  /** Each member under the name that it has in the group. */
  readonly members: readonly { readonly name: string; readonly variable: Variable }[];
}

/** What a module, procedure or BLOCK declares itself, as opposed to what it can see. */
export interface Scope {
  /** Constants, dummies and the result too. Each comes after those that its bounds and length mention. */
  readonly variables: readonly Variable[];
  readonly directives: readonly MappingDirective[];
  /** DATA statements and initializers of static variables: they run once, before the main program. */
  readonly initialization: readonly Initialization[];
}

export interface Signature {
  /** Alternate-return dummies are left out: see `alternateReturns`. */
  readonly parameters: readonly (Variable | DummyProcedure)[];
  readonly result?: Variable;
  readonly pure: boolean;
  readonly elemental: boolean;
}

export interface Procedure extends Signature {
  readonly kind: "procedure";
  readonly name: string;
  readonly span: Span;
  readonly scope: Scope;
  readonly internals: readonly Procedure[];
  /** It yields the number of the alternate return taken, or 0. */
  readonly alternateReturns: boolean;
  /** Absent for global HPF. */
  readonly model?: Model;
  /** It only maps its arguments, and has each node call that local procedure with its part of them. */
  readonly gatewayTo?: Procedure;
}

/** Where an EXTRINSIC procedure runs: on each node by itself, on one alone, or on each as handwritten code. */
export type Model = "local" | "serial" | "typescript";

/** A TypeScript file that was given beside the Fortran. */
export interface Helper {
  readonly name: string;
  /** By which the node program imports it. */
  readonly specifier: string;
  readonly exports: readonly string[];
}

export interface TypeScriptFunction {
  readonly specifier: string;
  readonly exported: string;
}

export interface DummyProcedure {
  readonly kind: "dummyProcedure";
  readonly name: string;
  readonly span: Span;
  readonly optional?: boolean;
  /** Present when an interface block describes it. */
  readonly signature?: Signature;
  /** Present when it is no argument, but the function behind an EXTRINSIC(TS_LOCAL) interface. */
  readonly typescript?: TypeScriptFunction;
}

export interface Module {
  readonly name: string;
  readonly scope: Scope;
  readonly procedures: readonly Procedure[];
}

/** A whole, linked program. Later phases keep the symbols, and replace the bodies. */
export interface Program<Body = Statement> {
  /** Each after those that it uses. A BLOCK DATA unit is a module without procedures. */
  readonly modules: readonly Module[];
  readonly externals: readonly Procedure[];
  readonly main: Procedure;
  /** Of a library, whose main program is empty: the procedures that TypeScript can call. */
  readonly exported?: readonly Procedure[];
  /** Every procedure: main, external, module and internal. */
  readonly bodies: ReadonlyMap<Procedure, readonly Body[]>;
  /** Each after those that it contains by value. */
  readonly types: readonly DerivedType[];
  readonly storageBlocks: readonly StorageBlock[];
}
