export const codeOf = (thrown: unknown): string => String((thrown as NodeJS.ErrnoException).code)
