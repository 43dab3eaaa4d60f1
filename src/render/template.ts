import { readFileSync } from 'node:fs';
import Handlebars from 'handlebars';

const PACKAGE_ROOT = new URL('../../', import.meta.url);
const compiled = new Map<string, HandlebarsTemplateDelegate>();

/**
 * Prints a template, named by its path from the package root. An undefined variable is an error
 * and nothing is escaped: the caller quotes text for the language that it lands in.
 */
export function renderTemplate(path: string, view: object): string {
  let template = compiled.get(path);
  if (!template) {
    const source = readFileSync(new URL(path, PACKAGE_ROOT), 'utf8').replaceAll('\r\n', '\n');
    template = Handlebars.compile(source, { strict: true, noEscape: true });
    compiled.set(path, template);
  }
  return template(view);
}
