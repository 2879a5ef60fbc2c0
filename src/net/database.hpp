#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>

#include "base/bytes.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace geodrape::net {

/// An SQLite failure.
class DatabaseError : public std::runtime_error {
public:
    enum class Kind { Damaged, Locked, Other };

    DatabaseError(Kind kind, const std::string& cause) : std::runtime_error(cause), kind_(kind) {}
    Kind kind() const { return kind_; }

private:
    Kind kind_;
};

/// One execution of an SQL statement. Bound text and bytes must outlive it. A row's data is valid until next().
class Query {
public:
    explicit Query(sqlite3_stmt* statement) : statement_(statement) {}

    /// Steps to the next row. Returns false when there are no more.
    bool next();
    int64_t integer(int column) const;
    ByteSpan bytes(int column) const;
    std::string text(int column) const { return std::string(asText(bytes(column))); }

private:
    friend class Database;
    struct Finalize {
        void operator()(sqlite3_stmt* statement) const;
    };

    void bind(int index, int64_t value);
    void bind(int index, std::string_view value);
    void bind(int index, ByteSpan value);

    std::unique_ptr<sqlite3_stmt, Finalize> statement_;
};

/// An SQLite connection, for one thread at a time. Everything throws DatabaseError.
class Database {
public:
    enum class Access { Read, Write };

    Database(const std::filesystem::path& path, Access access);

    template <class... Values>
    Query query(const char* sql, const Values&... values) {
        Query made = prepare(sql);
        [[maybe_unused]] int index = 0;
        (made.bind(++index, values), ...);
        return made;
    }
    /// Runs a statement, and returns the first column of its first row, or 0 if it has no rows.
    template <class... Values>
    int64_t run(const char* sql, const Values&... values) {
        Query running = query(sql, values...);
        return running.next() ? running.integer(0) : 0;
    }
    void runScript(const char* sql);

    /// Makes any statement fail that is still running `limit` from now. An untrusted file can hold an endless view.
    void allowTime(std::chrono::seconds limit);
    /// Whether the path now names another file, or none.
    bool hasMoved();

private:
    struct Close {
        void operator()(sqlite3* connection) const;
    };

    Query prepare(const char* sql);

    std::unique_ptr<std::chrono::steady_clock::time_point> deadline_;
    std::unique_ptr<sqlite3, Close> connection_;
};

/// A transaction that takes the write lock at once, and rolls back unless it is committed.
class Transaction {
public:
    explicit Transaction(Database& database) : database_(database) { database_.runScript("BEGIN IMMEDIATE"); }
    ~Transaction();
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;

    void commit();

private:
    Database& database_;
    bool committed_ = false;
};

}  // namespace geodrape::net
