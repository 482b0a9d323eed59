// Package report writes report.html, one self-contained page about a result folder.
//
// The page is built from the folder's tables and holds no times or paths. Its totals
// are summed here over every scheme; the script in web only shows them. A large
// result lists fewer schemes, and says so.
package report
