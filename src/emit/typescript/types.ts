// Fortran types: as the runtime's element types, as TypeScript types, and their constant values.
import * as t from "@babel/types";
import { integerOf } from "../../semantics/constants/index.ts";
import { layoutOf } from "../../semantics/layout.ts";
import type { Component, Constant, DerivedType, ScalarValue, Type } from "../../semantics/tree/index.ts";
import {
  array,
  arrow,
  bigint,
  boolean,
  call,
  declare,
  id,
  number,
  object,
  string,
  typed,
  typeNamed,
} from "./builders.ts";
import type { Context } from "./context.ts";
import type { Name } from "./names.ts";
import { emitValue } from "./operations/index.ts";

function intrinsicName(type: Exclude<Type, { category: "derived" }>): string {
  return type.category === "character" ? "CHARACTER" : `${type.category.toUpperCase()}${type.kind}`;
}

/** Without `length`, that of a CHARACTER type is its constant one, or 0 where it is deferred. */
export function elementType(type: Type, context: Context, length?: t.Expression): t.Expression {
  if (type.category === "derived") return context.use(derivedNames(type.definition, context).value);
  const name = context.runtime(intrinsicName(type));
  return type.category === "character"
    ? call(name, length ?? number((type.length && integerOf(type.length)) ?? 0))
    : name;
}

/** `Descriptor<REAL8>`, `Cell<INTEGER4>` and the like. */
export function holderType(holder: string, type: Type, context: Context): t.TSType {
  const element =
    type.category === "derived"
      ? typeNamed(context.runtimeType("DerivedType"), valueType(type, context))
      : typeNamed(context.runtimeType(intrinsicName(type)));
  return typeNamed(context.runtimeType(holder), element);
}

export function valueType(type: Type, context: Context): t.TSType {
  switch (type.category) {
    case "derived":
      return typeNamed(context.use(derivedNames(type.definition, context).view));
    case "character":
      return t.tsStringKeyword();
    case "logical":
      return t.tsBooleanKeyword();
    case "complex":
      return typeNamed(context.runtimeType("Complex"));
    default:
      return type.category === "integer" && type.kind === 8 ? t.tsBigIntKeyword() : t.tsNumberKeyword();
  }
}

/** What a variable of an intrinsic type holds before it is defined. A string's length is the caller's business. */
export function zeroOf(type: Type, context: Context): t.Expression {
  if (type.category === "logical") return boolean(false);
  if (type.category === "complex") return emitValue(type, { re: 0, im: 0 }, context);
  return type.category === "integer" && type.kind === 8 ? bigint(0n) : number(0);
}

export function constantValue(type: Type, value: ScalarValue, context: Context): t.Expression {
  if (type.category !== "derived") return emitValue(type, value, context);
  const { components } = value as { components: readonly (Constant | null)[] };
  return context.shared(value, type.definition.name, (outermost) => {
    const values = type.definition.components.flatMap((component, n) => {
      const given = components[n];
      return component.allocation !== "plain"
        ? []
        : given
          ? componentValue(component, given, outermost)
          : id("undefined");
    });
    return outermost.callNode("structure", elementType(type, outermost), ...values);
  });
}

function componentValue({ type, dimensions }: Component, { values }: Constant, context: Context): t.Expression {
  const all = values.map((value) => constantValue(type, value, context));
  return dimensions.length > 0 ? array(all) : all[0];
}

export function constantBounds(dimensions: Component["dimensions"]): [lower: number, upper: number][] {
  return dimensions.flatMap((each): [number, number][] =>
    each.kind === "explicit" ? [[integerOf(each.lower) ?? 1, integerOf(each.upper) ?? 0]] : [],
  );
}

export function boundsList(bounds: readonly (readonly number[])[]): t.Expression {
  return array(bounds.map((pair) => array(pair.map(number))));
}

/** The element type, and the interface of its values. Both are declared on first use. */
function derivedNames(definition: DerivedType, context: Context): { value: Name; view: Name } {
  const { module } = context;
  const [value, view] = [definition, definition.components].map((key) => module.bindings.get(key)?.name);
  if (value && view) return { value, view };
  const names = {
    value: module.programScope.declare(definition.name.toUpperCase()),
    view: module.scope.declare(definition.name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())),
  };
  module.bindings.set(definition, { name: names.value, holder: "value" });
  module.bindings.set(definition.components, { name: names.view, holder: "value" });
  declareDerived(definition, names, context.outermost());
  return names;
}

function declareDerived(definition: DerivedType, names: { value: Name; view: Name }, context: Context): void {
  const { offsets, size } = layoutOf(definition);
  const layouts = definition.components.map((component, n) => componentDefinition(component, offsets[n], context));
  const view = (): t.TSType => typeNamed(context.use(names.view));
  const name = typed(context.use(names.value), typeNamed(context.runtimeType("DerivedType"), view()));
  context.module.statics.push(declare("const", name, context.callNode("derivedType", number(size), array(layouts))));

  // Only now, since the target of a pointer component may in turn contain this type.
  const properties = definition.components.map(({ name: key, type, dimensions, allocation }) => {
    const isDescriptor = dimensions.length > 0 || allocation !== "plain";
    const annotation = t.tsTypeAnnotation(
      isDescriptor ? holderType("Descriptor", type, context) : valueType(type, context),
    );
    return { ...t.tsPropertySignature(propertyName(key), annotation), readonly: isDescriptor };
  });
  const parent = t.tsExpressionWithTypeArguments(context.runtimeType("Structure"));
  context.module.interfaces.push(
    t.tsInterfaceDeclaration(context.use(names.view), null, [parent], t.tsInterfaceBody(properties)),
  );
  for (const [position, component] of definition.components.entries()) {
    if (component.allocation === "plain" || component.type.category !== "derived") continue;
    const [, , typeProperty] = (layouts[position] as t.ObjectExpression).properties as t.ObjectProperty[];
    typeProperty.value = arrow([], elementType(component.type, context));
  }
}

function componentDefinition(component: Component, offset: number, context: Context): t.Expression {
  const { name, type, dimensions, allocation, deferredLength, initial } = component;
  const deferred = allocation !== "plain";
  return object([
    ["name", string(name)],
    ["offset", number(offset)],
    ["type", deferred && type.category === "derived" ? id("undefined") : elementType(type, context)],
    ["deferredLength", deferredLength ? boolean(true) : undefined],
    ["bounds", !deferred && dimensions.length > 0 ? boundsList(constantBounds(dimensions)) : undefined],
    [allocation, deferred ? number(dimensions.length) : undefined],
    [
      "initial",
      initial && !deferred ? array(initial.values.map((value) => constantValue(type, value, context))) : undefined,
    ],
  ]);
}

/** Any Fortran name is a legal property, reserved words included. */
function propertyName(name: string): t.Identifier {
  return { type: "Identifier", name };
}

export function property(owner: t.Expression, name: string): t.MemberExpression {
  return t.memberExpression(owner, propertyName(name));
}
