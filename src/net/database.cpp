#include "net/database.hpp"

#include <sqlite3.h>

#include <filesystem>

#include "base/log.hpp"

namespace geodrape::net {
namespace {

constexpr int lockWaitMs = 1000;
constexpr int stepsBetweenClockReads = 10000;

[[noreturn]] void fail(sqlite3* connection) {
    using Kind = DatabaseError::Kind;
    switch (sqlite3_errcode(connection)) {
        case SQLITE_CORRUPT:
        case SQLITE_NOTADB:
        // Our SQL is sound, so a plain error means that the tables are not what they should be.
        case SQLITE_ERROR: throw DatabaseError(Kind::Damaged, sqlite3_errmsg(connection));
        case SQLITE_BUSY:
        case SQLITE_PROTOCOL: throw DatabaseError(Kind::Locked, sqlite3_errmsg(connection));
        case SQLITE_INTERRUPT: throw DatabaseError(Kind::Other, "a query took too long");
        default: throw DatabaseError(Kind::Other, sqlite3_errmsg(connection));
    }
}

void check(int result, sqlite3_stmt* statement) {
    if (result != SQLITE_OK) fail(sqlite3_db_handle(statement));
}

}  // namespace

void Query::Finalize::operator()(sqlite3_stmt* statement) const {
    sqlite3_finalize(statement);
}

bool Query::next() {
    const int result = sqlite3_step(statement_.get());
    if (result != SQLITE_ROW && result != SQLITE_DONE) fail(sqlite3_db_handle(statement_.get()));
    return result == SQLITE_ROW;
}

int64_t Query::integer(int column) const {
    return sqlite3_column_int64(statement_.get(), column);
}

ByteSpan Query::bytes(int column) const {
    const auto* start = static_cast<const uint8_t*>(sqlite3_column_blob(statement_.get(), column));
    return {start, static_cast<size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

void Query::bind(int index, int64_t value) {
    check(sqlite3_bind_int64(statement_.get(), index, value), statement_.get());
}

void Query::bind(int index, std::string_view value) {
    check(sqlite3_bind_text64(statement_.get(), index, value.data(), value.size(), nullptr, SQLITE_UTF8),
          statement_.get());
}

void Query::bind(int index, ByteSpan value) {
    check(sqlite3_bind_blob64(statement_.get(), index, value.data(), value.size(), nullptr), statement_.get());
}

void Database::Close::operator()(sqlite3* connection) const {
    sqlite3_close_v2(connection);
}

Database::Database(const std::filesystem::path& path, Access access) {
    const int mode = access == Access::Read ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
    // SQLite gives a meaning of its own to names such as ":memory:" and "file:...".
    const std::string plainPath = (path.is_absolute() ? path : "." / path).string();
    sqlite3* opened = nullptr;
    const int result = sqlite3_open_v2(plainPath.c_str(), &opened, mode | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(opened);
    if (result != SQLITE_OK) fail(opened);
    sqlite3_busy_timeout(opened, lockWaitMs);
    sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
    sqlite3_limit(opened, SQLITE_LIMIT_LENGTH, 64 << 20);
}

Query Database::prepare(const char* sql) {
    sqlite3_stmt* statement = nullptr;
    if (sqlite3_prepare_v2(connection_.get(), sql, -1, &statement, nullptr) != SQLITE_OK) fail(connection_.get());
    return Query(statement);
}

void Database::runScript(const char* sql) {
    if (sqlite3_exec(connection_.get(), sql, nullptr, nullptr, nullptr) != SQLITE_OK) fail(connection_.get());
}

void Database::allowTime(std::chrono::seconds limit) {
    using Clock = std::chrono::steady_clock;
    deadline_ = std::make_unique<Clock::time_point>(Clock::now() + limit);
    const auto isLate = [](void* deadline) {
        return Clock::now() > *static_cast<Clock::time_point*>(deadline) ? 1 : 0;
    };
    sqlite3_progress_handler(connection_.get(), stepsBetweenClockReads, isLate, deadline_.get());
}

bool Database::hasMoved() {
    int moved = 0;
    sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    return moved != 0;
}

Transaction::~Transaction() {
    try {
        if (!committed_) database_.runScript("ROLLBACK");
    } catch (const DatabaseError& error) {
        // After some faults, such as a full disk, SQLite has rolled back by itself.
        log(LogLevel::Debug, error.what());
    }
}

void Transaction::commit() {
    database_.runScript("COMMIT");
    committed_ = true;
}

}  // namespace geodrape::net
